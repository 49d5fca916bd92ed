import { createHash, createPrivateKey, createPublicKey, sign, verify } from 'node:crypto';
import { chmodSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { cipherloom, folderWith } from './run.ts';

const data = (name) => readFileSync(new URL(`../../../packages/pubkey/test/data/${name}`, import.meta.url), 'utf8');
const [RSA, DSA] = [data('rsa-2048.pem'), data('dsa-2048.pem')];
const PUBLIC = createPublicKey(RSA).export({ type: 'spki', format: 'pem' });
const LOCKED = createPrivateKey(RSA).export({ type: 'pkcs1', format: 'pem', cipher: 'des3', passphrase: 'old' });
const MESSAGE = seededBytes(2_500_000);
const SIGNATURE = sign('sha256', MESSAGE, RSA);

function inFolder(files = {}) {
  const cwd = folderWith({ rsa: RSA, dsa: DSA, public: PUBLIC, locked: LOCKED, message: MESSAGE, ...files });
  return {
    cwd,
    run: (line, input?) => cipherloom(line.split(' '), { cwd, input, env: { OLD: 'old', NEW: 'new' } }),
    read: (name) => readFileSync(join(cwd, name), 'utf8'),
    modeOf: (name) => statSync(join(cwd, name)).mode & 0o777,
  };
}

const unlock = (key, passphrase) => createPrivateKey({ key, passphrase }).export({ type: 'pkcs8', format: 'pem' });

describe('key', () => {
  it('generates a file for its owner alone, even in place of a readable one', () => {
    const { cwd, run, read, modeOf } = inFolder();
    expect(run('key generate --bits 2048 --exponent 3 --password-env NEW -o new').status).toBe(0);
    expect(read('new')).toContain('ENCRYPTED PRIVATE KEY');
    const details = createPrivateKey({ key: read('new'), passphrase: 'new' }).asymmetricKeyDetails;
    expect(details).toEqual({ modulusLength: 2048, publicExponent: 3n });
    chmodSync(join(cwd, 'public'), 0o644);
    expect(run('key generate --type dsa --bits 1024 --policy legacy -o public --force').status).toBe(0);
    expect([createPrivateKey(read('public')).asymmetricKeyType, modeOf('new'), modeOf('public')]).toEqual([
      'dsa',
      0o600,
      0o600,
    ]);
  });

  it('inspects without showing a secret', () => {
    const der = createPublicKey(RSA).export({ type: 'spki', format: 'der' });
    expect(JSON.parse(inFolder().run('key inspect locked --password-env OLD --check --json').stdout)).toEqual({
      ...{ type: 'rsa', bits: 2048, exponent: '65537', private: true, encrypted: true, valid: true },
      spkiSha256: createHash('sha256').update(der).digest('hex'),
    });
  });

  it('shows key tags, and exits with 1 when the check fails', () => {
    const { run } = inFolder();
    expect(run('key inspect', data('Kexample.org.+003+25540.key')).stdout).toMatch(/^key tag +25540$/m);
    expect(run('key inspect', data('Kexample.org.+008+03526.private')).stdout).toMatch(/^key tag as zsk +3526$/m);
    const failed = run('key inspect --check', '{"kty":"RSA","n":"DKE","e":"EQ"}');
    expect(failed).toMatchObject({ status: 1, stdout: expect.stringMatching(/^valid +no$/m) });
  });

  it('converts to public formats', () => {
    const { run } = inFolder();
    expect(run('key convert locked --password-env OLD --public').stdout).toBe(PUBLIC);
    expect(JSON.parse(run('key convert rsa --public --format jwk').stdout)).toEqual(
      createPublicKey(RSA).export({ format: 'jwk' }),
    );
    expect(run('key convert rsa --format pkcs1-public --der').bytes).toEqual(
      createPublicKey(RSA).export({ type: 'pkcs1', format: 'der' }),
    );
    const record = run('key convert public --format dnskey --name example.org. --flags 257 --algorithm 10').stdout;
    expect(record).toMatch(/^example\.org\. IN DNSKEY 257 3 10 AwEAA\S+\n$/);
  });

  it.each([
    ['locked --password-env OLD', 'old'],
    ['locked --password-env OLD --new-password-env NEW', 'new'],
    ['rsa --password-env NEW', 'new'],
  ])('keeps a key encrypted in "convert %s"', (flags, passphrase) => {
    const { stdout } = inFolder().run(`key convert ${flags}`);
    expect(stdout).toContain('ENCRYPTED PRIVATE KEY');
    expect(unlock(stdout, passphrase)).toBe(RSA);
  });

  it('removes a password when told to, in place', () => {
    const { run, read, modeOf } = inFolder();
    expect(run('key convert locked --password-env OLD --unencrypted -o locked -f').status).toBe(0);
    expect([read('locked'), modeOf('locked')]).toEqual([RSA, 0o600]);
  });
});

describe('sign and verify', () => {
  it("give OpenSSL's bytes for a file or a pipe", () => {
    const { run } = inFolder();
    expect(run('sign message --key locked --password-env OLD').bytes).toEqual(SIGNATURE);
    expect(run('sign --key rsa --encoding hex', MESSAGE).stdout).toBe(`${SIGNATURE.toString('hex')}\n`);
  });

  it.each([
    ['--key rsa --padding pss --salt-length 7 --hash sha512', 'sha512', { key: RSA, padding: 6, saltLength: 7 }],
    ['--key dsa', 'sha256', { key: DSA }],
    ['--key dsa --raw', 'sha256', { key: DSA, dsaEncoding: 'ieee-p1363' }],
  ])('agree with OpenSSL on %s', (flags, hash, key) => {
    const { run } = inFolder({ signature: sign(hash, MESSAGE, key) });
    expect(verify(hash, MESSAGE, key, run(`sign message ${flags}`).bytes)).toBe(true);
    expect(run(`verify message -s signature ${flags}`).status).toBe(0);
  });

  it.each([
    ['hex', SIGNATURE.toString('hex').toUpperCase()],
    ['hex by openssl dgst', `RSA-SHA2-256(a (1).txt)= ${SIGNATURE.toString('hex')}\n`],
    ['wrapped base64', SIGNATURE.toString('base64').replace(/.{64}/g, '$&\r\n')],
    ['quoted base64url in UTF-16', Buffer.from(`\ufeff"${SIGNATURE.toString('base64url')}"\r\n`, 'utf16le')],
  ])('read a signature saved as %s', (_, signature) => {
    const result = inFolder({ signature }).run('verify message -k public -s signature');
    expect(result).toMatchObject({ status: 0, stdout: 'The signature is valid.\n' });
  });
});

it.each([
  ['verify rsa -k public -s signature', 1, /does not match rsa/],
  ['verify message -k public -s empty', 1, /It has 0 bytes.*256/],
  ['sign message -k public -o out', 1, /needs a private key/],
  ['sign message -k rsa --hash sha1 -o out', 1, /--policy legacy/],
  ['sign message -k dsa --padding pss', 2, /for RSA/],
  ['sign message -k rsa --provider forge', 2, /node provider/],
  ['key generate --bits 1024 -o out', 1, /--policy legacy/],
  ['key generate -o rsa', 1, /already exists/],
  ['key inspect signature', 1, /signature: .*key/],
  ['key convert locked --password-env NEW -o locked -f', 1, /locked: The passphrase is wrong/],
  ['key convert locked --password-env OLD --format jwk', 2, /--unencrypted/],
  ['key convert rsa --public --new-password-env NEW', 2, /Only a private key/],
  ['key convert rsa --flags 257', 2, /--format dnskey/],
])('"%s" fails with %i and changes nothing', (line, status, message) => {
  const { cwd, run, read } = inFolder({ signature: SIGNATURE, empty: '' });
  const before = readdirSync(cwd);
  expect(run(line)).toMatchObject({ status, stdout: '', stderr: expect.stringMatching(message) });
  expect([readdirSync(cwd), read('rsa'), read('locked')]).toEqual([before, RSA, LOCKED]);
});
