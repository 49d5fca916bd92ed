import { createCipheriv } from 'node:crypto';
import { assertConforms } from '@cipherloom/conformance';
import { js } from '@cipherloom/provider-js';
import { noble } from '@cipherloom/provider-noble';
import { createLoom } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { wasm } from '../src/index.ts';

const loom = createLoom({ providers: [wasm, js], policy: 'legacy' });

const CHUNK = 8192;
const LARGEST_BATCH = 1024;

it('conforms', () => assertConforms(wasm, { peers: [js, noble] }), 60_000);

// The stream ciphers are in modern.test.ts.
const blockModes = wasm.ciphers.filter(({ blockSize }) => blockSize > 1);

describe.each(blockModes.map((definition) => [definition.name, definition.mode, definition]))(
  '%s-%s',
  (name, mode, { blockSize, keySizes }) => {
    const whole = mode === 'ECB' || mode === 'CBC';
    const spec = { cipher: name, mode, ...(whole && { padding: 'none' }) };
    const iv = mode === 'ECB' ? undefined : seededBytes(blockSize, 2);
    const keyOf = (size) => seededBytes(mode === 'XTS' ? 2 * size : size, size);

    // CFB8 runs a block for each byte.
    const step = mode === 'CFB8' ? 1 : blockSize;
    const steps = Array.from({ length: (2 * LARGEST_BATCH) / blockSize + 2 }, (_, index) => (index + 1) * step);
    const nearChunks = [CHUNK / blockSize, CHUNK, 2 * CHUNK].flatMap((edge) => [
      edge - blockSize,
      edge,
      edge + blockSize,
    ]);
    const ragged = whole ? [] : [17, 20, 31, 33, 1023, 1025, CHUNK - 1, CHUNK + 1, CHUNK + 17];
    const lengths = [...steps, ...nearChunks, ...ragged];
    const data = seededBytes(2 * CHUNK + blockSize + 1, 3).subarray(1);

    it.each([...new Set([keySizes[0], keySizes.at(-1)])])(
      'agrees with js on either side of every batch, %i-byte key',
      (size) => {
        const ours = loom.cipher(spec, keyOf(size));
        const theirs = loom.cipher(spec, keyOf(size), { provider: 'js' });
        expect(loom.explain(spec).providers[0]).toMatchObject({ provider: 'wasm', serves: 'native' });
        const longest = theirs.encrypt(data, { iv });
        const wrong = lengths.filter((length) => {
          const plaintext = data.subarray(0, length);
          // Only a tag or stolen ciphertext makes a shorter message differ from the start of a longer one.
          const differs = mode === 'GCM' || (mode === 'XTS' && length % blockSize > 0);
          const ciphertext = differs ? theirs.encrypt(plaintext, { iv }) : longest.subarray(0, length);
          return (
            Buffer.compare(ours.encrypt(plaintext, { iv }), ciphertext) ||
            Buffer.compare(ours.decrypt(ciphertext, { iv }), plaintext)
          );
        });
        expect(wrong).toEqual([]);
      },
    );
  },
);

// js shares its key schedules with the kernels, and OpenSSL shares nothing.
it.each([
  'des-ede3-cbc',
  'des-ede3-cfb8',
  'camellia-256-ctr',
  'camellia-128-ofb',
  'sm4-cfb',
  'aria-128-cbc',
  'aria-192-ctr',
  'aria-256-cfb',
])('%s gives the bytes of OpenSSL', (name) => {
  const { keySize, ivSize } = loom.describe(name);
  const [key, iv, data] = [seededBytes(keySize), seededBytes(ivSize, 2), seededBytes(CHUNK + 1500, 3)];
  const openSsl = createCipheriv(name, key, iv);
  const ciphertext = Buffer.concat([openSsl.update(data), openSsl.final()]);
  const ours = loom.cipher(name, key);
  expect(hex(ours.encrypt(data, { iv }))).toBe(hex(ciphertext));
  expect(hex(ours.decrypt(ciphertext, { iv }))).toBe(hex(data));
});

it.each(wasm.blocks)('$name counts across every byte of the counter', ({ name, blockSize, keySizes }) => {
  const [key, data] = [seededBytes(keySizes[0]), new Uint8Array(CHUNK + 512)];
  const [ours, theirs] = ['wasm', 'js'].map((provider) =>
    loom.cipher({ cipher: name, mode: 'CTR' }, key, { provider }),
  );
  for (const ones of [1, 2, 3, 4, blockSize]) {
    const iv = seededBytes(blockSize).fill(0xff, -ones).fill(0xf1, -1);
    expect(hex(ours.encrypt(data, { iv }))).toBe(hex(theirs.encrypt(data, { iv })));
  }
});

it('multiplies by zero words in IDEA as the standard says', () => {
  const data = seededBytes(1024).map((byte, at) => (at & 1 ? byte & 1 : 0));
  for (const key of [new Uint8Array(16), new Uint8Array(16).fill(0xff), data.subarray(0, 16)]) {
    const [ours, theirs] = ['wasm', 'js'].map((provider) =>
      loom.cipher({ cipher: 'IDEA', mode: 'ECB', padding: 'none' }, key, { provider }),
    );
    for (const length of [8, 1024]) {
      expect(hex(ours.encrypt(data.subarray(0, length)))).toBe(hex(theirs.encrypt(data.subarray(0, length))));
    }
  }
});
