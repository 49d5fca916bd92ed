import { execFileSync } from 'node:child_process';
import { createCipheriv, getFips } from 'node:crypto';
import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { createLoom } from '../src/index.ts';

const loom = createLoom({ policy: 'legacy' });
const pairs = (specs) => specs.flatMap((spec) => loom.providersFor(spec).map((provider) => [spec, provider]));

describe.each(pairs(['aes-128-cbc', 'des-ede-cbc', 'aes-256-gcm', 'xsalsa20-poly1305']))(
  '%s on %s',
  (spec, provider) => {
    const { keySize, ivSize, authenticated } = loom.describe(spec);
    const key = seededBytes(keySize);
    const iv = seededBytes(ivSize);
    const open = (given = key) => loom.cipher(spec, given, { provider });

    it('refuses the same input in the same words', () => {
      expect(() => open(seededBytes(7))).toThrow(`takes a key of ${keySize} bytes, got 7`);
      expect(() => open('hunter2')).toThrow(/^The key must be a Uint8Array, got string: derive a key from a password/);
      expect(codeOf(() => open('hunter2'))).toBe('INVALID_KEY');
      expect(codeOf(() => open().encrypt(key, { iv: new Uint8Array() }))).toBe('INVALID_IV');
      expect(codeOf(() => open().encrypt(key, { iv: 'x'.repeat(ivSize) }))).toBe('INVALID_IV');
      expect(codeOf(() => open().encrypt('text', { iv }))).toBe('INVALID_INPUT');
      expect(codeOf(() => open().decrypt(new Uint8Array(32), { iv }))).toBe('DECRYPTION_FAILED');
      expect(codeOf(() => open().decrypt(new Uint8Array(33), { iv }))).toBe(
        authenticated ? 'DECRYPTION_FAILED' : 'INVALID_INPUT',
      );
    });

    it('ends with final and destroy', () => {
      const cipher = open();
      const [ended, running] = [cipher.encryptor({ iv }), cipher.encryptor({ iv })];
      ended.final();
      expect(() => ended.update(key)).toThrow('ended with final()');
      expect(codeOf(() => ended.final())).toBe('INVALID_INPUT');
      cipher.destroy();
      expect(() => running.update(key)).toThrow('was destroyed');
      expect(codeOf(() => cipher.decrypt(key, { iv }))).toBe('INVALID_INPUT');
    });

    it('takes bytes from another realm, and answers later too', async () => {
      const foreign = (bytes) => runInNewContext('Uint8Array').from(bytes);
      const expected = loom.cipher(spec, key).encrypt(key, { iv });
      const cipher = open(foreign(key));
      expect(await cipher.encryptAsync(foreign(key), { iv: foreign(iv) })).toStrictEqual(expected);
      expect(await cipher.decryptAsync(foreign(expected), { iv: foreign(iv) })).toStrictEqual(key);
    });
  },
);

const IV_SIZES = { gcm: [1, 7, 8, 12, 16, 128], ccm: [7, 12, 13], ocb: [1, 12, 15] };
const TAG_LENGTHS = { gcm: [4, 12, 16], ccm: [4, 10, 16], ocb: [8, 12, 16] };
const names = ['ecb', 'cbc', 'ctr', 'cfb', 'cfb8', 'ofb', 'xts', 'gcm', 'ccm', 'ocb'].map((mode) => `aes-256-${mode}`);

it.each(pairs([...names, 'des-ede-cbc', 'chacha20-poly1305']))(
  '%s on %s gives the bytes of node:crypto',
  (name, provider) => {
    const { cipher: algorithm, mode, keySize, ivSize, authenticated } = loom.describe(name);
    const key = seededBytes(keySize);
    const lengths = fc.oneof(fc.constantFrom(0, 16, 512, 513, 32_785), fc.nat(600));
    const choices = (table, usual) => fc.constantFrom(...(table[mode.toLowerCase()] ?? [usual]));
    const ciphers = new Map();
    fc.assert(
      fc.property(
        lengths,
        choices(IV_SIZES, ivSize),
        choices(TAG_LENGTHS),
        fc.constantFrom(0, 5, 16, 0xff00),
        fc.nat(16),
        (length, ivLength, tagLength, aadLength, ones) => {
          const data = seededBytes(mode === 'XTS' ? length + 16 : length, length);
          const iv = seededBytes(ivLength, length).fill(0xff, ones);
          const aad = authenticated ? seededBytes(aadLength) : undefined;
          const reference = createCipheriv(name, key, iv, { authTagLength: tagLength });
          if (aad?.length) reference.setAAD(aad, { plaintextLength: length });
          const parts = [reference.update(Buffer.concat([data, iv]).subarray(0, data.length)), reference.final()];
          const expected = Buffer.concat(authenticated ? [...parts, reference.getAuthTag()] : parts);

          // One cipher for many messages, so that state left by one would spoil the next.
          if (!ciphers.has(tagLength))
            ciphers.set(tagLength, loom.cipher({ cipher: algorithm, mode, tagLength }, key, { provider }));
          expect(hex(ciphers.get(tagLength).encrypt(data, { iv, aad }))).toBe(hex(expected));
          expect(hex(ciphers.get(tagLength).decrypt(expected, { iv, aad }))).toBe(hex(data));
        },
      ),
      { seed: 11, numRuns: 30 },
    );
  },
);

it.each(pairs(['aes-128-gcm', 'aes-128-ccm', 'aes-128-ocb', 'chacha20-poly1305']))(
  '%s on %s verifies an empty message',
  (spec, provider) => {
    const cipher = loom.cipher(spec, seededBytes(loom.describe(spec).keySize), { provider });
    for (const aad of [undefined, seededBytes(3)]) {
      const message = { iv: seededBytes(12), aad };
      expect(cipher.decrypt(cipher.encrypt(new Uint8Array(), message), message)).toHaveLength(0);
      expect(codeOf(() => cipher.decrypt(new Uint8Array(16), message))).toBe('DECRYPTION_FAILED');
    }
  },
);

it.each(['aes-128-gcm', 'aes-128-ocb', 'aes-128-ccm', 'chacha20-poly1305'])(
  '%s seals a long message alike on OpenSSL',
  (spec) => {
    const seal = (provider) =>
      loom
        .cipher(spec, seededBytes(loom.describe(spec).keySize), { provider })
        .encrypt(seededBytes(200_003), { iv: seededBytes(12) });
    expect(hex(seal('node'))).toBe(hex(seal('noble')));
  },
);

it('serves a GCM IV longer than OpenSSL takes', () => {
  const seal = (provider) =>
    loom.cipher('aes-128-gcm', seededBytes(16), { provider }).encrypt(seededBytes(9), { iv: seededBytes(200) });
  expect(seal('node')).toEqual(seal('noble'));
});

it('follows the config', () => {
  const chosen = createLoom({ providers: ['noble', 'js', 'forge'], prefer: { DES_EDE: 'forge' } });
  expect(chosen.providersFor('aes-128-cbc')).toEqual(['noble', 'js', 'forge']);
  expect(chosen.cipher('des3', seededBytes(24)).provider).toBe('forge');
  expect(codeOf(() => chosen.cipher('aes128', seededBytes(16), { provider: 'node' }))).toBe('INVALID_CONFIG');
  expect(() => createLoom({ providers: ['nobel'] })).toThrow('Did you mean "noble"?');
  expect(() => createLoom({ provider: 'noble' })).toThrow('Did you mean "providers"?');
});

it.skipIf(getFips())('refuses the fips policy without FIPS mode', () => {
  expect(() => createLoom({ policy: 'fips' }).cipher('aes-256-gcm', seededBytes(32))).toThrow(
    'node is not in FIPS mode',
  );
});

it('loads no other backend for AES', () => {
  const script = `
    import { createRequire } from 'node:module';
    import { createLoom } from 'cipherloom';
    const loaded = () => Object.keys(createRequire(import.meta.url).cache).filter((file) => /provider-|node-forge/.test(file)).length;
    const key = new Uint8Array(32);
    createLoom().cipher('aes-256-gcm', key).encrypt(key, { iv: key });
    const afterAes = loaded();
    createLoom().providersFor('aes-256-gcm');
    console.log(afterAes, loaded() > 0);`;
  expect(execFileSync(process.execPath, ['--input-type=module', '-e', script], { encoding: 'utf8', env: {} })).toBe(
    '0 true\n',
  );
});
