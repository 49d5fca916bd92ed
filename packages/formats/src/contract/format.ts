// What a format implements. Options are checked, and input decoded, before it sees them.
import type { Registry } from '@cipherloom/core';
import type { OutputStyle } from '../encoding/output.ts';
import type { Derive } from '../schemes/derive.ts';
import type { Scheme } from '../schemes/scheme.ts';
import type { Chunks } from '../streams/sessions.ts';
import type { Fields, Parsed } from './fields.ts';

export interface Context {
  readonly loom: Registry;
  readonly maxIterations: number;
  /** All password hashing but age's goes through here, so that a caller can cache it. */
  readonly derive: Derive;
}

/** A recipe with its secrets, ready for any number of messages. Results never share memory with arguments. */
export interface Codec {
  encrypt(plaintext: Uint8Array): Uint8Array | Promise<Uint8Array>;
  decrypt(message: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /** Without these a stream is held in memory, up to a limit. A chunk is valid only until the next is asked for. */
  encryptStream?(plaintext: Chunks): Chunks;
  decryptStream?(message: Chunks): Chunks;
  /** Whether a message can have this many bytes. */
  fits?(length: number): boolean;
  /** How the tool itself writes. The user's `encoding` and `lineLength` come first. Default: as it is. */
  readonly output?: OutputStyle;
  /** The header and key derivation on their own, where the format is no more than those and a cipher. */
  readonly scheme?: Scheme;
  destroy?(): void;
}

export interface Format<Recipe = unknown, Secrets = unknown> {
  /** The keys of a recipe, besides `format`, `encoding` and `lineLength`. */
  readonly fields: Fields<Recipe>;
  /** The keys that never go in a recipe file. */
  readonly secrets: Fields<Secrets>;
  /**
   * How a message starts, as Latin-1, if it describes itself: `decrypt` then needs no `format`. A text message that
   * matches comes as UTF-8 with LF line ends, without a BOM or the blanks and quotes around it.
   */
  readonly signature?: RegExp;
  prepare(options: Parsed<Recipe> & Parsed<Secrets>, context: Context): Codec;
}
