import { expect, it } from 'vitest';
import { describeWith, tool } from '../../../test/support/outside.ts';
import { importKey, RsaKey } from '../src/index.ts';
import { DSA_PEM, dsa, expectRefusal, legacyDsa, legacyRsa, RSA_PEM, rsa, scratch, text } from './support.ts';

const OLD = '-provider legacy -provider default';
const passphrase = 'pässword';
const inFolder = () => scratch({ rsa: RSA_PEM, dsa: DSA_PEM, message: 'message' });

describeWith([tool('openssl', 'openssl', 'list', '-providers', '-provider', 'legacy')], 'openssl', () => {
  it.each([
    [rsa, 'spki', 'rsa -in rsa -pubout'],
    [rsa, 'pkcs1-public', 'rsa -in rsa -RSAPublicKey_out'],
    [rsa, 'pkcs1-private', 'rsa -in rsa -traditional'],
    [dsa, 'spki', 'dsa -in dsa -pubout'],
    [dsa, 'dsa-private', 'pkey -in dsa -traditional'],
  ])('writes the same text (%#)', (key, format, line) => {
    expect(key.export(format)).toBe(text(inFolder().openssl(line)));
  });

  it('passes a key that we completed from its primes', () => {
    const { n, e, p, q } = rsa.parameters();
    const { openssl } = scratch({ key: RsaKey.fromParameters({ n, e, p, q }).export('pkcs8') });
    expect(text(openssl('rsa -in key -check -noout'))).toContain('RSA key ok');
  });

  const dekCiphers =
    'des-cbc des-ede-cbc des-ede3-cbc des-ede3-cfb bf-cbc bf-ofb cast5-cbc rc2-cbc rc2-40-cbc rc2-64-cbc';
  it.each(`${dekCiphers} seed-cbc aes-192-cbc camellia-256-cbc aria-128-cbc sm4-cbc`.split(' '))(
    'makes DEK-Info keys under %s that load',
    (cipher) => {
      const pem = inFolder().openssl(`rsa ${OLD} -in rsa -traditional -${cipher} -passout pass:${passphrase}`);
      expect(text(pem)).toContain(`DEK-Info: ${cipher.toUpperCase()},`);
      expect(importKey(pem, { passphrase }).export('pkcs8')).toBe(RSA_PEM);
    },
  );

  it.each([
    '-v2 aes-256-cbc -outform DER',
    '-v2 des3 -v2prf hmacWithSHA1',
    '-v2 des-cbc -v2prf hmacWithSHA224',
    '-v2 aes-192-cbc -v2prf hmacWithSHA384',
    '-v2 camellia-128-cbc -v2prf hmacWithSHA512',
    '-scrypt',
    ...'MD5-DES MD5-RC2-64 SHA1-DES SHA1-RC2-64 SHA1-3DES SHA1-2DES SHA1-RC2-128 SHA1-RC2-40'
      .split(' ')
      .map((scheme) => `-v1 PBE-${scheme}`),
  ])('makes PKCS#8 keys with %s that load, within the ceiling', (scheme) => {
    const file = inFolder().openssl(`pkcs8 ${OLD} -topk8 -in dsa ${scheme} -passout pass:${passphrase}`);
    expect(importKey(file, { passphrase }).export('pkcs8')).toBe(DSA_PEM);
    expectRefusal(() => importKey(file, { passphrase, maxIterations: 2047 }), 'LIMIT', /iterations/);
  });

  it.each([
    [rsa, 'pkcs8', undefined],
    [dsa, 'pkcs8', 'camellia-192-cbc'],
    [legacyRsa, 'pkcs1-private', undefined],
    [legacyRsa, 'pkcs1-private', 'des-cbc'],
    [legacyDsa, 'dsa-private', 'des-ede3-cbc'],
  ])('opens our encrypted keys (%#)', (key, format, cipher) => {
    const { openssl } = scratch({ key: key.export(format, { passphrase, cipher }) });
    expect(text(openssl(`pkey ${OLD} -in key -passin pass:${passphrase}`))).toBe(key.export('pkcs8'));
  });

  it.each(['-x509', '-x509 -outform DER', '-x509 -text', '-new'])(
    'makes certificates with req %s that load',
    (flags) => {
      for (const key of [rsa, dsa]) {
        const file = inFolder().openssl(`req ${flags} -key ${key.type} -subj /CN=example.org`);
        expect(importKey(file).parameters()).toEqual(key.toPublic().parameters());
      }
    },
  );

  it.each([
    ['genrsa -primes 3 1024', /more than two primes/],
    ['pkcs12 -export -nocerts -inkey rsa -passout pass:x', /PKCS#12/],
  ])('makes with "%s" what we refuse by name', (line, message) => {
    const file = inFolder().openssl(line);
    expectRefusal(() => importKey(file), 'UNSUPPORTED', message);
  });

  it.each([
    [{}, 'rsa_padding_mode:oaep rsa_oaep_md:sha256'],
    [{ hash: 'sha512', label: 'A' }, 'rsa_padding_mode:oaep rsa_oaep_md:sha512 rsa_oaep_label:41'],
    [{ mgf1Hash: 'sha1', label: 'A' }, 'rsa_padding_mode:oaep rsa_oaep_md:sha256 rsa_mgf1_md:sha1 rsa_oaep_label:41'],
    [{ hash: 'sha1', mgf1Hash: 'sha384' }, 'rsa_padding_mode:oaep rsa_oaep_md:sha1 rsa_mgf1_md:sha384'],
    [{ hash: 'whirlpool' }, 'rsa_padding_mode:oaep rsa_oaep_md:whirlpool'],
    [{ padding: 'pkcs1' }, 'rsa_padding_mode:pkcs1'],
    [{ padding: 'sslv23' }, 'rsa_padding_mode:pkcs1'],
  ])('exchanges ciphertexts under %j', (options, settings) => {
    const { openssl, write } = inFolder();
    const command = `pkeyutl ${OLD} -inkey rsa${` ${settings}`.replaceAll(' ', ' -pkeyopt ')}`;
    write('ours', rsa.encrypt('message', options));
    expect(text(openssl(`${command} -decrypt -in ours`))).toBe('message');
    expect(text(rsa.decrypt(openssl(`${command} -encrypt -in message`), options))).toBe('message');
  });

  it.each([
    [rsa, {}, '-sha256'],
    [rsa, { padding: 'pss', hash: 'sha384' }, '-sha384 -sigopt rsa_padding_mode:pss -sigopt rsa_pss_saltlen:digest'],
    [rsa, { padding: 'pss' }, '-sha256 -sigopt rsa_padding_mode:pss'],
    [dsa, {}, '-sha256'],
    [legacyDsa, { hash: 'sha1' }, '-sha1'],
  ])('exchanges signatures (%#)', (key, options, flags) => {
    const { openssl, write } = inFolder();
    write('ours', key.sign('message', options));
    expect(text(openssl(`dgst ${flags} -prverify ${key.type} -signature ours message`))).toContain('Verified OK');
    expect(key.verify('message', openssl(`dgst ${flags} -sign ${key.type} message`), options)).toBe(true);
  });
});
