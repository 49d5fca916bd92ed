import { execFileSync } from 'node:child_process';
import nodeCrypto from 'node:crypto';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import crypto from '../src/node-crypto/index.ts';
import { node24 } from './nodes.ts';

const RSA_PEM = readFileSync(new URL('../../pubkey/test/data/rsa-2048.pem', import.meta.url), 'utf8');
const EC_PEM = nodeCrypto
  .generateKeyPairSync('ec', { namedCurve: 'P-256' })
  .privateKey.export({ type: 'pkcs8', format: 'pem' });
const { RSA_PKCS1_PADDING } = nodeCrypto.constants;
const passphrase = 'pässword';

const lock = (pem, command) =>
  execFileSync(
    'openssl',
    [...command.split(' '), '-provider', 'legacy', '-provider', 'default', '-passout', `pass:${passphrase}`],
    { input: pem, stdio: 'pipe' },
  );

describeWith(
  [tool('OpenSSL', 'openssl', 'list', '-providers', '-provider', 'legacy')],
  'keys under old ciphers',
  () => {
    it.each([
      ...['des-cbc', 'bf-cbc', 'rc2-cbc', 'seed-cbc', 'desx-cbc'].map((cipher) => `pkey -traditional -${cipher}`),
      ...['PBE-MD5-DES', 'PBE-SHA1-RC4-128', 'PBE-SHA1-RC4-40', 'PBE-SHA1-RC2-40'].map(
        (old) => `pkcs8 -topk8 -v1 ${old}`,
      ),
      ...['des', 'bf', 'cast5-cbc', 'seed', 'rc2', 'rc2-40-cbc', 'rc2-64-cbc'].map(
        (cipher) => `pkcs8 -topk8 -v2 ${cipher}`,
      ),
    ])('opens RSA and EC keys from openssl %s', (command) => {
      for (const pem of [RSA_PEM, EC_PEM]) {
        const key = lock(pem, command).toString();
        expect(() => nodeCrypto.createPrivateKey({ key, passphrase })).toThrow();
        expect(crypto.createPrivateKey({ key, passphrase }).equals(nodeCrypto.createPrivateKey(pem))).toBe(true);
        expect(codeOf(() => crypto.createPrivateKey({ key, passphrase: 'wrong' }))).toBe('ERR_OSSL_BAD_DECRYPT');
      }
    });

    it('opens DER', () => {
      const key = lock(EC_PEM, 'pkcs8 -topk8 -v1 PBE-MD5-DES -outform DER');
      const opened = crypto.createPrivateKey({ key, passphrase, format: 'der', type: 'pkcs8' });
      expect(opened.equals(nodeCrypto.createPrivateKey(EC_PEM))).toBe(true);
    });

    it('takes one wherever Node takes a key', () => {
      const key = { key: lock(RSA_PEM, 'pkey -traditional -des-cbc'), passphrase };
      const message = Buffer.from('message');
      const signature = nodeCrypto.sign('sha256', message, RSA_PEM);
      expect(crypto.sign('sha256', message, key)).toEqual(signature);
      expect(crypto.createSign('sha256').update(message).sign(key)).toEqual(signature);
      expect(crypto.verify('sha256', message, key, signature)).toBe(true);
      expect(crypto.createVerify('sha256').update(message).verify(key, signature)).toBe(true);
      expect(crypto.createPublicKey(key).type).toBe('public');
      expect(crypto.publicDecrypt(key, crypto.privateEncrypt(key, message))).toEqual(message);
      for (const padded of [key, { ...key, padding: RSA_PKCS1_PADDING }]) {
        expect(crypto.privateDecrypt(padded, crypto.publicEncrypt(padded, message))).toEqual(message);
      }
    });
  },
);

describe('privateDecrypt with v1.5 padding', () => {
  const key = { key: RSA_PEM, padding: RSA_PKCS1_PADDING };

  it("reads Node's ciphertext, with the key in any form", () => {
    const ciphertext = nodeCrypto.publicEncrypt(key, Buffer.from('hi'));
    const object = nodeCrypto.createPrivateKey(RSA_PEM);
    for (const form of [{}, { key: object }, { key: object.export({ format: 'jwk' }), format: 'jwk' }]) {
      expect(crypto.privateDecrypt({ ...key, ...form }, ciphertext)).toEqual(Buffer.from('hi'));
    }
  });

  describeWith([node24], 'on bad padding', () => {
    it('makes up the same message as an OpenSSL with implicit rejection', () => {
      const inputs = [256, 256, 256, 255, 3].map((size, at) => Buffer.from(seededBytes(size, at + 1)).fill(1, 0, 1));
      const script = `const [key, inputs] = JSON.parse(fs.readFileSync(0));
        inputs.map((input) => crypto.privateDecrypt(key, Buffer.from(input)).toString('hex')).join()`;
      const theirs = execFileSync(node24.path, ['-p', script], { input: JSON.stringify([key, inputs]) });
      expect(`${inputs.map((input) => crypto.privateDecrypt(key, input).toString('hex'))}\n`).toBe(`${theirs}`);
    });
  });
});
