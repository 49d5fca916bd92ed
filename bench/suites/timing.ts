import type { CipherDefinition, OutputEngine, Provider } from '@cipherloom/core';
import { equalBytes } from '@cipherloom/core/bytes';
import { gcmMode } from '@cipherloom/modes';
import { PADDINGS } from '@cipherloom/modes/internal';
import { js } from '@cipherloom/provider-js';
import { wasm } from '@cipherloom/provider-wasm';
import { createLoom } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import type { Suite } from '../suite.ts';
import { largestT, type Subject } from '../support/leak-test.ts';

const CALLS = 200_000;

/** The usual threshold of this test. */
const THRESHOLD = 4.5;

const KEY = seededBytes(32, 1);
const NOTHING = new Uint8Array();
const OPTIONS = { rounds: 20, tagLength: 16 };
const IV_SIZES: Readonly<Record<string, number>> = { AES: 12, ChaCha20: 12, XChaCha20: 24, XSalsa20: 24 };

// Engines are called directly: above them, making an error costs a hundred times what an early exit would save.
const definitionOf = (name: string, mode: string): CipherDefinition =>
  wasm.ciphers?.find((each) => each.name === name && each.mode === mode) as CipherDefinition;

const aesBlocks = ({ blocks = [] }: Provider, key: Uint8Array) =>
  blocks.filter(({ name }) => name === 'AES')[0].create(key, { rounds: 14 });

const composedGcm = (): OutputEngine =>
  gcmMode.compose?.([aesBlocks(wasm, KEY)], createLoom().describe('aes-256-gcm')) as OutputEngine;

function equalWithEarlyExit(a: Uint8Array, b: Uint8Array): boolean {
  for (let at = 0; at < a.length; at++) if (a[at] !== b[at]) return false;
  return true;
}

function pkcs7WithEarlyExit(block: Uint8Array): number {
  const count = block[15];
  if (count < 1 || count > 16) return -1;
  for (let back = 1; back < count; back++) if (block[15 - back] !== count) return -1;
  return count;
}

const lastByteWrong = (tag: Uint8Array): Uint8Array => tag.map((byte, at) => (at === 15 ? byte ^ 1 : byte));

function comparing(equal: typeof equalBytes): Subject {
  const tag = seededBytes(16, 2);
  return { fixed: lastByteWrong(tag), call: (given) => equal(given, tag) };
}

/** The message is empty, so the tag is all of it. Both classes are refused. */
function forging(engine: OutputEngine, ivSize: number): Subject {
  const iv = seededBytes(ivSize, 2);
  return {
    fixed: lastByteWrong(engine.encrypt(NOTHING, iv, NOTHING)),
    call: (tag) => engine.decrypt(tag, iv, NOTHING, NOTHING),
  };
}

function plantedInGcm(): OutputEngine {
  const { encrypt }: OutputEngine = definitionOf('AES', 'GCM').create(KEY, OPTIONS);
  const expected = new Uint8Array(16);
  return {
    encrypt,
    decrypt: (tag, iv, aad) => (equalWithEarlyExit(tag, encrypt(NOTHING, iv, aad, expected)) ? NOTHING : undefined),
  };
}

function unpadding(name: keyof typeof PADDINGS): Subject {
  const { fill, measure } = PADDINGS[name] as NonNullable<(typeof PADDINGS)[typeof name]>;
  const fixed = new Uint8Array(16);
  fill(fixed);
  return { fixed, call: measure };
}

function blocksByData(provider: Provider, direction: 'encryptBlocks' | 'decryptBlocks', length: number): Subject {
  const run = aesBlocks(provider, KEY)[direction];
  const output = new Uint8Array(length);
  return { fixed: new Uint8Array(length), call: (data) => run(data, output) };
}

function sealingByData(engine: OutputEngine, ivSize: number): Subject {
  const [iv, output] = [seededBytes(ivSize, 2), new Uint8Array(128 + 16)];
  return { fixed: new Uint8Array(128), call: (data) => engine.encrypt(data, iv, NOTHING, output) };
}

/** As aad, the input reaches GHASH or Poly1305 as it is. */
function hashingByData(engine: OutputEngine): Subject {
  const [iv, output] = [seededBytes(12, 2), new Uint8Array(16)];
  return { fixed: new Uint8Array(80), call: (aad) => engine.encrypt(NOTHING, iv, aad, output) };
}

function sealingByKey({ name, create }: CipherDefinition<OutputEngine>): Subject {
  const [iv, data, output] = [seededBytes(IV_SIZES[name], 2), seededBytes(128, 3), new Uint8Array(128 + 16)];
  return { fixed: new Uint8Array(32), call: (key) => create(key, OPTIONS).encrypt(data, iv, NOTHING, output) };
}

type Case = readonly [name: string, subject: () => Subject];

const PLANTED: readonly Case[] = [
  ['Planted: tag comparison with an early exit', () => comparing(equalWithEarlyExit)],
  ['Planted: the same inside AES-GCM', () => forging(plantedInGcm(), 12)],
  ['Planted: `pkcs7` check with an early exit', () => ({ ...unpadding('pkcs7'), call: pkcs7WithEarlyExit })],
];

const AEADS = [
  definitionOf('AES', 'GCM'),
  definitionOf('ChaCha20', 'Poly1305'),
  definitionOf('XChaCha20', 'Poly1305'),
  definitionOf('XSalsa20', 'Poly1305'),
];

const OURS: readonly Case[] = [
  ['Tag comparison', () => comparing(equalBytes)],
  ['Composed GCM, by tag', () => forging(composedGcm(), 12)],
  ['Composed GCM, by aad', () => hashingByData(composedGcm())],
  ...(['pkcs7', 'x923', 'iso10126', 'iso7816', 'zero'] as const).map(
    (name): Case => [`\`${name}\` check`, () => unpadding(name)],
  ),
  ['`wasm` AES, one block, by plaintext', () => blocksByData(wasm, 'encryptBlocks', 16)],
  ['`wasm` AES, one block, by ciphertext', () => blocksByData(wasm, 'decryptBlocks', 16)],
  ['`wasm` AES, 32 blocks, by plaintext', () => blocksByData(wasm, 'encryptBlocks', 512)],
  ['`wasm` AES, 32 blocks, by ciphertext', () => blocksByData(wasm, 'decryptBlocks', 512)],
  ['`wasm` GHASH, by aad', () => hashingByData(AEADS[0].create(KEY, OPTIONS))],
  ['`wasm` Poly1305, by aad', () => hashingByData(AEADS[1].create(KEY, OPTIONS))],
  ...AEADS.flatMap((definition): Case[] => {
    const title = `\`wasm\` ${definition.name}-${definition.mode}`;
    const ivSize = IV_SIZES[definition.name];
    return [
      [`${title}, by tag`, () => forging(definition.create(KEY, OPTIONS), ivSize)],
      [`${title}, by plaintext`, () => sealingByData(definition.create(KEY, OPTIONS), ivSize)],
      [`${title}, by key`, () => sealingByKey(definition)],
    ];
  }),
];

export const suite: Suite = {
  title: 'Timing leaks',
  method:
    `Each row times ${CALLS.toLocaleString('en-US')} calls, with a fixed input or a random one as a coin decides, and compares the two by Welch's t. ` +
    `Above ${THRESHOLD}, the time depends on the input. [Timing tests](timing.md) says what that shows.`,
  run(report) {
    for (const [name, subject] of PLANTED) {
      const t = largestT(subject(), CALLS);
      report({ name, unit: 't', ours: t, target: { atLeast: THRESHOLD } });
      if (!(t > THRESHOLD))
        throw new Error('The test missed a planted leak, so it can show nothing on this machine now');
    }
    for (const [name, subject] of OURS) {
      report({ name, unit: 't', ours: largestT(subject(), CALLS), target: { atMost: THRESHOLD } });
    }
    const withTables = largestT(blocksByData(js, 'encryptBlocks', 16), CALLS);
    report({ name: 'For comparison: `js` AES, which has tables, by plaintext', unit: 't', ours: withTables });
  },
};
