// What `identify` tells a format about the input.
import type { Registry } from '@cipherloom/core';
import type { Encoding } from '../encoding/detect.ts';

export interface Clues {
  readonly loom: Registry;
  readonly password?: Uint8Array;
  readonly key?: Uint8Array;
  /** Each way to read the IV that the user gave, likeliest first: as hex, as text and as base64. */
  readonly ivs: readonly Uint8Array[];
  /** Likewise. */
  readonly salts: readonly Uint8Array[];
  readonly iterations?: number;
  readonly maxIterations: number;
  /** The message, decoded from any hex or base64; of a large one, only the start. Absent if it does not decode. */
  readonly message?: Uint8Array;
  /** The end of a large message, or all of a small one. */
  readonly tail?: Uint8Array;
  /** Of the whole message, in bytes. 0 if it does not decode. */
  readonly length: number;
  /** How `message` was decoded, where `decrypt` has to be told. */
  readonly encoding?: Encoding;
  readonly header?: 'Salted__' | 'RandomIV';
  /** The whole input if it is text, without the BOM, quotes and blanks around it. Absent for a large file of digits. */
  readonly text?: string;
}

/** What shows without a secret. */
export interface Shape extends Clues {
  /** The block sizes that the length allows, largest first. */
  readonly blockSizes: readonly number[];
  /** The size of the blocks that repeat, as they do in ECB. */
  readonly repeatedBlockSize?: number;
  /** Whether the input was inside `ENC(...)`. */
  readonly wrapped: boolean;
}

/** The ends of a ciphertext. Both are all of it when it is small. */
export interface Ciphertext {
  /** How many bytes of the message come before it. */
  readonly offset: number;
  readonly length: number;
  readonly head: Uint8Array;
  readonly tail: Uint8Array;
}
