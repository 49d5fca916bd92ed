// How ChaCha and Salsa20 lay out key, nonce and block number in their 16 words.
import { readLittle } from '@cipherloom/provider-js/internal';
import type { AeadExports } from '../aead.ts';
import type { Instance, Run } from '../instance.ts';

/** See assembly/stream-modes.ts. */
export interface StreamExports extends AeadExports {
  runXor: Run;
  runStart(skipped: number): void;
  runPermutation(): void;
  runStartAead(): void;
  runStartSecretbox(): void;
  runStartMac(): void;
}

export type StreamKernel = Instance<StreamExports>;

/** Indexes of words. */
export interface Layout {
  readonly constants: readonly number[];
  readonly key: readonly number[];
  /** The four words that nonce and block number share. */
  readonly input: readonly number[];
  readonly counter: number;
  /** The word after the nonce's last. */
  readonly nonceEnd: number;
}

export const CHACHA: Layout = {
  constants: [0, 1, 2, 3],
  key: [4, 5, 6, 7, 8, 9, 10, 11],
  input: [12, 13, 14, 15],
  counter: 12,
  nonceEnd: 16,
};

export const SALSA: Layout = {
  constants: [0, 5, 10, 15],
  key: [1, 2, 3, 4, 11, 12, 13, 14],
  input: [6, 7, 8, 9],
  counter: 8,
  nonceEnd: 8,
};

/** "expand 32-byte k" and "expand 16-byte k". */
const LONG_KEY = [0x61707865, 0x3320646e, 0x79622d32, 0x6b206574];
const SHORT_KEY = [0x61707865, 0x3120646e, 0x79622d36, 0x6b206574];

/** The first 16 bytes of such a nonce make a subkey, by HChaCha20 or HSalsa20. */
const EXTENDED_NONCE = 24;

export function setWords(
  kernel: StreamKernel,
  layout: Layout,
  key: Uint8Array,
  nonce: Uint8Array,
  block: number,
): void {
  const { words } = kernel;
  const state = kernel.stateAt >> 2;
  const constants = key.length === 16 ? SHORT_KEY : LONG_KEY;
  for (let i = 0; i < 4; i++) words[state + layout.constants[i]] = constants[i];
  for (let i = 0; i < 8; i++) words[state + layout.key[i]] = readLittle(key, (4 * i) & (key.length - 1));

  const extended = nonce.length === EXTENDED_NONCE;
  if (extended) {
    for (let i = 0; i < 4; i++) words[state + layout.input[i]] = readLittle(nonce, 4 * i);
    kernel.exports.runPermutation();
    const permuted = kernel.workAt >> 2;
    for (let i = 0; i < 4; i++) {
      words[state + layout.key[i]] = words[permuted + layout.constants[i]];
      words[state + layout.key[4 + i]] = words[permuted + layout.input[i]];
    }
  }

  words[state + layout.counter] = block;
  // A 12-byte nonce overwrites the counter's high word.
  words[state + layout.counter + 1] = 0;
  for (let at = extended ? 16 : 0; at < nonce.length; at += 4) {
    words[state + layout.nonceEnd - ((nonce.length - at) >> 2)] = readLittle(nonce, at);
  }
}
