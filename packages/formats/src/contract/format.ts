// What a format implements. Options are checked, and input is decoded, before it sees them.
import type { Cipher, CipherDescription, Padding, Spec } from '@cipherloom/core';
import type { OutputStyle } from '../encoding/output.ts';
import type { Chunks } from '../streams/sessions.ts';
import type { Choice, Settings } from './choices.ts';
import type { Clues, Shape } from './clues.ts';
import type { Fields, Parsed } from './fields.ts';
import type { Context, Keys } from './keys.ts';

export type { Context } from './keys.ts';

/** What stands between a wrong password and a result that is taken for the plaintext. */
export interface Safeguards {
  /** Whether decrypting checks a tag or a MAC. */
  readonly authenticated: boolean;
  readonly mode: string;
  readonly padding: Padding;
  readonly blockSize: number;
  /** 0 where the mode takes no IV. */
  readonly ivSize: number;
  /** Whether each message has its own salt or IV. */
  readonly salted: boolean;
  /** Whether the plaintext is UTF-16 that decrypting turns into UTF-8. Nearly any bytes are valid UTF-16. */
  readonly transcoded: boolean;
}

/** A message that is a header of fixed length and then a cipher's output. */
export interface Scheme extends Pick<Keys, 'ivFrom'> {
  readonly spec: Spec;
  readonly description: CipherDescription;
  readonly headerLength: number;
  /** Whether a message, header included, can have this many bytes. */
  fits(length: number): boolean;
  /** Checks the header at the start of a message, and derives the keys for what follows it. */
  keysFor(start: Uint8Array): Promise<Keys>;
  /** Where the registry has no such cipher, and `spec` only gives its sizes. */
  readonly createCipher?: (key: Uint8Array) => Cipher;
}

export interface MessagePart {
  readonly name: 'header' | 'salt' | 'iv' | 'ciphertext' | 'tag' | 'mac';
  readonly bytes: Uint8Array;
}

/** A recipe with its secrets, ready for any number of messages. Results never share memory with arguments. */
export interface Codec {
  encrypt(plaintext: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /** Throws a `CipherloomError` for a message that it cannot open. */
  decrypt(message: Uint8Array): Uint8Array | Promise<Uint8Array>;
  /** Without these a stream is held in memory, up to a limit. A chunk is valid only until the next is asked for. */
  encryptStream?(plaintext: Chunks): Chunks;
  decryptStream?(message: Chunks): Chunks;
  /** Whether a message can have this many bytes. */
  fits?(length: number): boolean;
  /** Set where a message has a syntax of its own: it is then decoded from hex or base64 only if the recipe says so. */
  readonly input?: 'text' | 'binary';
  /** How the tool itself writes. The user's `encoding` and `lineLength` come first. Default: as it is. */
  readonly output?: OutputStyle;
  /** Default: none. */
  readonly safeguards?: Partial<Safeguards>;
  /** Lets `identify` read only the ends of a large file, and tell a wrong IV from a wrong key. */
  readonly scheme?: Scheme;
  /** For `identify`: checks the tag as `decrypt` does, and gives the keys of the recipe that show only inside. */
  discover?(message: Uint8Array): Promise<Settings>;
  /** The decoded parts of a message, in its order. */
  partsOf?(message: Uint8Array): readonly MessagePart[];
  destroy?(): void;
}

/** What a message says of itself. */
export interface Description {
  /** A sentence for a person, such as "It is an age file." */
  readonly reason: string;
  /** Keys of the recipe. */
  readonly settings?: Settings;
  /** Whether this message has a tag, in a format whose other messages may lack one. */
  readonly authenticated?: boolean;
  /** The secrets that can open it. Default: those in the format's `secrets`. */
  readonly takes?: readonly ('password' | 'key')[];
}

export interface Format<Recipe = unknown, Secrets = unknown> {
  /** The `format` of its recipes. */
  readonly name: string;
  /** The keys of a recipe, besides `format`, `encoding` and `lineLength`. */
  readonly fields: Fields<Recipe>;
  /** The keys that never go in a recipe file. */
  readonly secrets: Fields<Secrets>;
  /**
   * How a message starts, as Latin-1, if it describes itself: `decrypt` then needs no `format`. A text message that
   * matches comes as UTF-8 with LF line ends, without a BOM or the blanks and quotes around it.
   */
  readonly signature?: RegExp;
  /**
   * How a text message ends, where its start shows nothing. It is matched against the last 1,024 bytes of an input of up
   * to 16 MiB, once no format's `signature` has matched.
   */
  readonly ending?: RegExp;
  /** What `encryptText` adds to a recipe to get text: `{}` if it is text anyway. Default: the codec's output, or base64. */
  readonly textSettings?: Settings;
  prepare(options: Parsed<Recipe> & Parsed<Secrets>, context: Context): Codec;

  /** For `identify`, once the signature has matched. Undefined leaves the message to another format. */
  describe?(start: string, clues: Clues): Description | undefined;
  /** For `identify`: the settings worth trying on this input. Of those that pass a tag check, the cheapest wins. */
  candidates?(clues: Clues): Iterable<Choice>;
  /** For `identify`: the values of the recipe's `padding` to try, each with its cost and any name of the tool's own. */
  readonly paddings?: Partial<Record<Padding, readonly [cost: number, spelling?: string]>>;
  /** For `identify` without a secret: the usual settings for a message of this shape. A cost of 1 is a confidence of 0.5. */
  usual?(shape: Shape): Iterable<Choice>;
}
