import { expect, it } from 'vitest';
import { hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { DsaKey, importKey } from '../src/index.ts';
import { LEGACY, legacyRsa, RSA_PEM, rsa, scratch, text } from './support.ts';

const MESSAGE = utf8('message');

/** Runs an expression with `$rsa` as our key and `@in` as the given bytes. */
function perl(expression, ...inputs) {
  const setUp = '$rsa = Crypt::OpenSSL::RSA->new_private_key(pack "H*", shift); @in = map { pack "H*", $_ } @ARGV;';
  const args = [utf8(rsa.export('pkcs1-private')), ...inputs].map(hex);
  return scratch().run('perl', '-MCrypt::OpenSSL::RSA', '-e', `${setUp} print do { ${expression} }`, ...args);
}

describeWith([tool('libcrypt-openssl-rsa-perl', 'perl', '-MCrypt::OpenSSL::RSA', '-e1')], 'Crypt::OpenSSL::RSA', () => {
  const block = seededBytes(256).with(0, 0);

  it.each([
    ['pkcs1_oaep', { hash: 'sha1' }, MESSAGE],
    ['pkcs1', { padding: 'pkcs1' }, MESSAGE],
    ['no', { padding: 'none' }, block],
  ])('exchanges ciphertexts after use_%s_padding', (name, options, message) => {
    const use = `$rsa->use_${name}_padding;`;
    expect(perl(`${use} $rsa->decrypt($in[0])`, rsa.encrypt(message, options))).toEqual(message);
    expect(rsa.decrypt(perl(`${use} $rsa->encrypt($in[0])`, message), options)).toEqual(message);
  });

  it.each([
    ['pkcs1', 'pkcs1', MESSAGE],
    ['no', 'none', block],
  ])('gives our bytes from private_encrypt after use_%s_padding', (name, padding, message) => {
    const theirs = perl(`$rsa->use_${name}_padding; $rsa->private_encrypt($in[0])`, message);
    expect(rsa.privateEncrypt(message, { padding })).toEqual(theirs);
    expect(rsa.toPublic().publicDecrypt(theirs, { padding })).toEqual(message);
  });

  it.each(['md5', 'sha1', 'sha224', 'sha256', 'sha384', 'sha512', 'ripemd160'])('verifies our %s signature', (hash) => {
    const signature = legacyRsa.sign(MESSAGE, { hash });
    expect(text(perl(`$rsa->use_${hash}_hash; $rsa->verify(@in)`, MESSAGE, signature))).toBe('1');
  });

  it('exchanges keys', () => {
    expect(importKey(perl('$rsa->get_private_key_string("pw")'), { passphrase: 'pw' }).export('pkcs8')).toBe(RSA_PEM);
    const locked = utf8(rsa.export('pkcs8', { passphrase: 'pw' }));
    expect(text(perl('ref($rsa)->new_private_key($in[0], "pw")->check_key', locked))).toBe('1');
    const converted = perl('ref($rsa)->new_public_key($in[0])->get_public_key_string', utf8(rsa.export('spki')));
    expect(text(converted)).toBe(rsa.export('pkcs1-public'));
  });
});

describeWith([tool('libcryptx-perl', 'perl', '-MCrypt::PK::RSA', '-e1')], 'CryptX', () => {
  it('gives our bytes for a Whirlpool signature', () => {
    const script = 'print Crypt::PK::RSA->new("key")->sign_message("message", "Whirlpool", "v1.5")';
    const theirs = scratch({ key: RSA_PEM }).run('perl', '-MCrypt::PK::RSA', '-e', script);
    expect(rsa.sign(MESSAGE, { hash: 'whirlpool' })).toEqual(theirs);
  });
});

describeWith([tool('ruby', 'ruby', '-ropenssl', '-e1')], 'Ruby', () => {
  /** Runs a script with `key` read from the PEM and `input` as the given bytes, and returns the list that it gives. */
  function ruby(pem, script, ...inputs) {
    const setUp = 'key = OpenSSL::PKey.read(File.read("key"), "secret"); input = ARGV.map { |x| [x].pack("H*") }';
    const program = `${setUp}; puts((${script}).map { |x| x.to_s.unpack1("H*") })`;
    const output = scratch({ key: pem }).run('ruby', '-ropenssl', '-e', program, ...inputs.map(hex));
    return text(output).trim().split('\n').map(unhex);
  }

  it('exchanges ciphertexts under its default padding and under OAEP', () => {
    const [pkcs1, oaep] = [{ padding: 'pkcs1' }, { hash: 'sha1' }];
    const script = `oaep = OpenSSL::PKey::RSA::PKCS1_OAEP_PADDING
      [key.private_decrypt(input[0]), key.private_decrypt(input[1], oaep), key.public_encrypt("a"), key.public_encrypt("b", oaep)]`;
    const locked = rsa.export('pkcs8', { passphrase: 'secret' });
    const [first, second, a, b] = ruby(locked, script, rsa.encrypt('one', pkcs1), rsa.encrypt('two', oaep));
    expect([first, second, rsa.decrypt(a, pkcs1), rsa.decrypt(b, oaep)].map(text)).toEqual(['one', 'two', 'a', 'b']);
  });

  it('exchanges PSS signatures and encrypted keys', () => {
    const script = `[key.verify_pss("SHA256", input[0], "message", salt_length: :digest, mgf1_hash: "SHA256"),
      key.sign_pss("SHA256", "message", salt_length: :max, mgf1_hash: "SHA256"),
      key.export(OpenSSL::Cipher.new("aes-128-cbc"), "secret")]`;
    const [accepted, signature, pem] = ruby(RSA_PEM, script, rsa.sign(MESSAGE, { padding: 'pss' }));
    expect([text(accepted), rsa.verify(MESSAGE, signature, { padding: 'pss' })]).toEqual(['true', true]);
    expect(importKey(pem, { passphrase: 'secret' }).export('pkcs8')).toBe(RSA_PEM);
  });

  it('exchanges SHA-1 signatures under a 512-bit DSA key', () => {
    const key = DsaKey.generate({ bits: 512, ...LEGACY });
    const script = '[key.verify("SHA1", input[0], "message"), key.sign("SHA1", "message")]';
    const [accepted, signature] = ruby(key.export('dsa-private'), script, key.sign(MESSAGE, { hash: 'sha1' }));
    expect([text(accepted), key.verify(MESSAGE, signature, { hash: 'sha1' })]).toEqual(['true', true]);
  });
});
