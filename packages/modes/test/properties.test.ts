import fc from 'fast-check';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import * as modes from '../src/index.ts';
import { inChunks, loom } from './support.ts';

const RUNS = { seed: 20261221, numRuns: 40 };
const PADDINGS = ['pkcs7', 'iso7816', 'x923', 'zero', 'zero-always', 'space'];

const specs = ['AES', 'XTEA', 'Rijndael-192'].flatMap((cipher) => [
  ...loom
    .list()
    .find(({ name }) => name === cipher)
    .modes.filter((mode) => !/^KWP?$/.test(mode)) // They refuse most lengths, and have their own tests.
    .map((mode) => ({ cipher, mode })),
  ...PADDINGS.map((padding) => ({ cipher, mode: 'CBC', padding })),
  { cipher, mode: 'CFB', padding: 'pkcs7' },
  { cipher, mode: 'CTR', padding: 'pkcs7' },
  { cipher, mode: 'CTR', counter: { endian: 'little', width: 1, preIncrement: true } },
]);

it.each(specs)('any chunking gives the one-shot bytes: %j', (spec) => {
  const { keySize, ivSize, blockSize } = loom.describe(spec);
  const cipher = loom.cipher(spec, seededBytes(keySize));
  const shortest = /XTS|CS/.test(spec.mode) ? blockSize : 0;
  const chunkings = fc.array(fc.integer({ min: 1, max: 50 }), { minLength: 1 });
  fc.assert(
    fc.property(fc.integer({ min: shortest, max: 130 }), chunkings, fc.nat(), (length, sizes, seed) => {
      // No byte that the ambiguous paddings would strip.
      const data = seededBytes(length, seed).map((byte) => byte | 1);
      const message = { iv: seededBytes(ivSize, seed).fill(0xff, seed % 16) };
      const ciphertext = cipher.encrypt(data, message);
      expect(inChunks(cipher.encryptor(message), data, sizes)).toEqual(ciphertext);
      expect(inChunks(cipher.decryptor(message), ciphertext, sizes)).toEqual(data);
      expect(cipher.decrypt(ciphertext, message)).toEqual(data);
    }),
    RUNS,
  );
});

it.each(['GCM', 'CCM', 'EAX', 'OCB', 'SIV'])('%s notices any changed bit, and gives out nothing first', (mode) => {
  const cipher = loom.cipher({ cipher: 'Twofish', mode }, seededBytes(32));
  const parts = { iv: seededBytes(12), aad: seededBytes(19) };
  const sealed = { ...parts, data: cipher.encrypt(seededBytes(37), parts) };
  for (const [name, bytes] of Object.entries(sealed)) {
    for (let at = 0; at < bytes.length; at++) {
      const { data, ...message } = { ...sealed, [name]: bytes.with(at, bytes[at] ^ (1 << (at % 8))) };
      const session = cipher.decryptor(message);
      expect(session.update(data)).toHaveLength(0);
      expect(codeOf(() => session.final())).toBe('DECRYPTION_FAILED');
    }
  }
});

it('counts as arithmetic on the counter field does', () => {
  const key = seededBytes(16);
  const block = loom.blockCipher('AES', key);
  const counters = fc.record({
    endian: fc.constantFrom('big', 'little'),
    width: fc.integer({ min: 1, max: 16 }),
    preIncrement: fc.boolean(),
  });
  fc.assert(
    fc.property(counters, fc.nat(16), (counter, ones) => {
      const inOrder = (bytes) => (counter.endian === 'big' ? bytes : bytes.toReversed());
      const first = seededBytes(16)
        .fill(0xff, 16 - ones)
        .fill(0xfd, 15);
      const start = BigInt(`0x${hex(first)}`);
      const size = 256n ** BigInt(counter.width);
      const expected = Array.from({ length: 6 }, (_, index) => {
        const value = start - (start % size) + ((start + BigInt(index + +counter.preIncrement)) % size);
        return hex(block.encrypt(inOrder(unhex(value.toString(16).padStart(32, '0')))));
      });
      expect(hex(modes.ctr(block, { counter }).encrypt(new Uint8Array(96), { iv: inOrder(first) }))).toBe(
        expected.join(''),
      );
    }),
    { ...RUNS, numRuns: 300 },
  );
});

it.each([
  'ecb',
  'cbc',
  'pcbc',
  'ctr',
  'cfb',
  'cfb8',
  'cfb1',
  'ofb',
  'ofb8',
  'cbcCs1',
  'cbcCs2',
  'cbcCs3',
  'gcm',
  'ccm',
  'eax',
  'ocb',
  'siv',
  'xts',
])('%s() without a registry is the same cipher', (name) => {
  const { [name]: create, [`${name}Mode`]: mode } = modes;
  const key = seededBytes(16 * (mode.keyCount ?? 1));
  const blocks = [key.subarray(0, 16), key.subarray(16)]
    .filter((part) => part.length)
    .map((part) => loom.blockCipher('AES', part));
  const cipher = create(...blocks);
  const message = { iv: seededBytes(cipher.description.ivSize) };
  const data = seededBytes(53);
  expect(cipher.encrypt(data, message)).toEqual(
    loom.cipher({ cipher: 'AES', mode: mode.name }, key).encrypt(data, message),
  );
  cipher.destroy();
  expect(blocks[0].encrypt(new Uint8Array(16))).toHaveLength(16);
});
