// Providers written for the first release know nothing of techniques, offsets, outputs or MACs, and still conform.
import { createCipheriv, createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { builtInProviders } from 'cipherloom';
import { expect, it } from 'vitest';
import { lea } from '../../../examples/lea-provider/src/index.ts';
import answers from '../../../examples/lea-provider/vectors.json' with { type: 'json' };
import { assertConforms } from '../src/index.ts';
import { aesBlocks, aesIn } from './sound.ts';

// To change the example, first copy these files beside this test, and test the copies.
it.each([
  ['src/index.ts', 'ca6748a9d99d0d82'],
  ['src/lea.ts', '7a7c76db4aa4f312'],
  ['vectors.json', '9e185fdbbf4ab24f'],
])("the LEA example's %s is as it was released", (file, digest) => {
  const text = readFileSync(new URL(`../../../examples/lea-provider/${file}`, import.meta.url), 'utf8');
  expect(createHash('sha256').update(text.replaceAll('\r\n', '\n')).digest('hex').slice(0, 16)).toBe(digest);
});

it('the LEA example conforms', async () => {
  const { ciphers } = await assertConforms(lea, { answers, peers: builtInProviders });
  expect(ciphers).toMatchObject([{ name: 'LEA', status: 'passed', unchecked: [] }]);
});

it('whole ciphers with only encrypt and decrypt conform', async () => {
  const create = (key) => {
    const apply = (input, iv) =>
      new Uint8Array(createCipheriv('chacha20', key, Buffer.concat([new Uint8Array(4), iv])).update(input));
    return { encrypt: apply, decrypt: apply };
  };
  const facts = { name: 'ChaCha20', blockSize: 1, keySizes: [32], ivSize: 12, defaultRounds: 20, strength: 'strong' };
  const chacha20 = { ...facts, mode: 'STREAM', allowedRounds: () => [20, 20], create };
  const provider = { name: 'old', blocks: [aesBlocks], ciphers: [aesIn('GCM'), chacha20] };
  const { ciphers } = await assertConforms(provider, { peers: builtInProviders });
  expect(ciphers.map(({ status }) => status)).toEqual(['passed', 'passed', 'passed']);
});
