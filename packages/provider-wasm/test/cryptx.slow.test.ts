// js shares its key schedules with the kernels, and LibTomCrypt shares nothing.
import { execFileSync } from 'node:child_process';
import { createLoom } from 'cipherloom';
import { expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { wasm } from '../src/index.ts';

const loom = createLoom({ providers: [wasm], policy: 'legacy' });
const [key, iv, aad, data] = [16, 16, 21, 8192 + 1500].map((length, seed) => seededBytes(length, seed));

/** The script has $name, $key, $iv, $aad and $data, and prints bytes. */
function perl(module, script, name) {
  const program = `my $name = shift; my ($key, $iv, $aad, $data) = map { pack 'H*', $_ } @ARGV; ${script}`;
  return hex(execFileSync('perl', [`-M${module}`, '-e', program, name, ...[key, iv, aad, data].map(hex)]));
}

describeWith([tool('libcryptx-perl', 'perl', '-MCryptX', '-e', '1')], "against Perl's CryptX", () => {
  it.each(['Camellia', 'Noekeon', 'SEED', 'Serpent', 'Twofish'])('%s-GCM', (name) => {
    const script = 'print Crypt::AuthEnc::GCM::gcm_encrypt_authenticate($name, $key, $iv, $aad, $data)';
    const sealed = loom.cipher({ cipher: name, mode: 'GCM' }, key).encrypt(data, { iv, aad });
    expect(hex(sealed)).toBe(perl('Crypt::AuthEnc::GCM', script, name));
  });

  it.each(['Blowfish', 'CAST5', 'KASUMI', 'Noekeon', 'SEED'])('%s-CBC', (name) => {
    const cipher = loom.cipher({ cipher: name, mode: 'CBC' }, key);
    const script = `$iv = substr $iv, 0, ${cipher.description.ivSize}; print Crypt::Mode::CBC->new($name)->encrypt($data, $key, $iv)`;
    const ciphertext = Buffer.from(perl('Crypt::Mode::CBC', script, name), 'hex');
    const options = { iv: iv.subarray(0, cipher.description.ivSize) };
    expect(hex(cipher.encrypt(data, options))).toBe(hex(ciphertext));
    expect(hex(cipher.decrypt(ciphertext, options))).toBe(hex(data));
  });

  it('RC4, whole and in pieces', () => {
    const expected = perl('Crypt::Stream::RC4', 'print Crypt::Stream::RC4->new($key)->crypt($data)', 'RC4');
    const cipher = loom.cipher({ cipher: 'RC4' }, key);
    const session = cipher.encryptor();
    const first = session.update(data.subarray(0, 301));
    expect(hex(cipher.encrypt(data))).toBe(expected);
    expect(hex(Buffer.concat([first, session.update(data.subarray(301)), session.final()]))).toBe(expected);
  });
});
