import { createPublicKey, verify } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { DsaKey, RsaKey } from '../src/index.ts';
import { DSA_PEM, data, expectRefusal, legacyRsa, RSA_PEM, rsa, text } from './support.ts';

const STRICT = { policy: 'strict' } as const;
const strictRsa = RsaKey.import(RSA_PEM, STRICT);

describe('the strict policy', () => {
  it.each([{ padding: 'pkcs1' }, { padding: 'sslv23' }, { padding: 'none' }, { hash: 'md5' }, { mgf1Hash: 'md4' }])(
    'reads what safe encrypts with %o, and does not write it',
    (options) => {
      const message = '\0'.padEnd(rsa.maxMessageSize(options), 'm');
      expect(text(strictRsa.decrypt(rsa.encrypt(message, options), options))).toBe(message);
      expectRefusal(() => strictRsa.encrypt(message, options), 'POLICY', /strict/);
    },
  );

  it('verifies weak signatures, and does not make them', () => {
    const options = { hash: 'ripemd160' };
    expect(strictRsa.verify('text', rsa.sign('text', options), options)).toBe(true);
    expect(text(strictRsa.publicDecrypt(rsa.privateEncrypt('text')))).toBe('text');
    expectRefusal(() => strictRsa.sign('text', options), 'POLICY', /80 bits/);
    expectRefusal(() => strictRsa.sign('text', { hash: 'sha1' }), 'POLICY', /collisions/);
    expectRefusal(() => strictRsa.privateEncrypt('text'), 'POLICY', /privateEncrypt/);
  });

  it('neither makes nor signs with a DSA key that has a 160-bit q', () => {
    const shortQ = data('dsa-2048-160.pem');
    const signature = DsaKey.import(shortQ).sign('text');
    expect(DsaKey.import(shortQ, STRICT).verify('text', signature)).toBe(true);
    expectRefusal(() => DsaKey.import(shortQ, STRICT).sign('text'), 'POLICY', /160-bit q/);
    expectRefusal(() => DsaKey.generate({ divisorBits: 160, ...STRICT }), 'POLICY', /160-bit q/);
  });

  it('writes everything that the defaults do', () => {
    expect(text(rsa.decrypt(strictRsa.encrypt('text')))).toBe('text');
    expect(strictRsa.sign('text')).toEqual(rsa.sign('text'));
    expect(DsaKey.import(DSA_PEM).verify('text', DsaKey.import(DSA_PEM, STRICT).sign('text'))).toBe(true);
    expect(strictRsa.export('pkcs8', { passphrase: 'secret' })).toContain('ENCRYPTED PRIVATE KEY');
  });
});

describe('the digests beyond SHA-2', () => {
  it.each(['sha3-256', 'sha512-224'])('sign with %s as OpenSSL does', (hash) => {
    expect(verify(hash, Buffer.from('text'), createPublicKey(RSA_PEM), rsa.sign('text', { hash }))).toBe(true);
  });

  it('sign with MD4 only under legacy, in the DigestInfo of PKCS#1 v1.5', () => {
    const signature = legacyRsa.sign('abc', { hash: 'md4' });
    expect(Buffer.from(rsa.publicDecrypt(signature)).toString('hex')).toBe(
      '3020300c06082a864886f70d020405000410a448017aaf21d8525fc10ae87aa6729d',
    );
    expect(rsa.verify('abc', signature, { hash: 'md4' })).toBe(true);
    expectRefusal(() => rsa.sign('abc', { hash: 'md4' }), 'POLICY', /collisions/);
  });

  it('are refused by name where RSA has no signature for them', () => {
    expectRefusal(() => rsa.sign('text', { hash: 'keccak256' }), 'UNSUPPORTED', /keccak256/);
  });
});
