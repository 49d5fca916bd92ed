// One message, with its output handed over at the same moments as OpenSSL's EVP context does.
// It drives an engine itself: every message here has a new key, and for a short one the registry's checks and a
// session would cost several times what the cipher does.
import type { CipherDescription, CipherEngine, Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { badDecrypt, wrongFinalBlock } from './errors.ts';

const NOTHING = new Uint8Array(0);

/** A copy, since a view of a short array is slower to make. */
const copyPart = (bytes: Uint8Array, start: number, end?: number): Uint8Array =>
  Uint8Array.prototype.slice.call(bytes, start, end);

/** Reads the whole block, whatever it finds. */
function unpad(block: Uint8Array): Uint8Array {
  const count = block[block.length - 1];
  let faults = ((count - 1) | (block.length - count)) >> 8;
  for (let back = 0; back < block.length; back++) {
    faults |= ((back - count) >> 8) & (block[block.length - 1 - back] ^ count);
  }
  if (faults) throw badDecrypt();
  return copyPart(block, 0, -count);
}

export class Context {
  autoPadding = true;
  readonly #engine: CipherEngine;
  readonly #mode: string;
  readonly #encrypting: boolean;
  /** Of the next block. */
  readonly #iv: Uint8Array;
  /** The bytes from one IV to the next. */
  readonly #step: number;
  /** RC4 has no IV, and keeps its own state. */
  readonly #keystream?: Session;
  /** Input that has not moved the IV on yet. */
  #held: Uint8Array = NOTHING;

  constructor(engine: CipherEngine, { mode, blockSize }: CipherDescription, encrypting: boolean, iv: Uint8Array) {
    this.#engine = engine;
    this.#mode = mode;
    this.#encrypting = encrypting;
    this.#iv = new Uint8Array(iv);
    this.#step = mode === 'CFB8' || mode === 'CFB1' ? 1 : blockSize;
    this.#keystream = mode === 'STREAM' ? engine.encryptor?.(NOTHING, NOTHING) : undefined;
  }

  get #needsWholeBlocks(): boolean {
    return this.#mode === 'ECB' || this.#mode === 'CBC';
  }

  /** Runs the engine, and moves the IV past the first `done` bytes. */
  #run(input: Uint8Array, done: number): Uint8Array {
    if (input.length === 0) return NOTHING;
    const iv = this.#iv;
    const output = this.#engine[this.#encrypting ? 'encrypt' : 'decrypt'](input, iv, NOTHING) as Uint8Array;
    const ciphertext = this.#encrypting ? output : input;
    const feedsKeystream = this.#mode === 'OFB';
    for (let at = 0, from = done - iv.length; at < iv.length; at++, from++) {
      if (from < 0) iv[at] = iv[at + done];
      else iv[at] = feedsKeystream ? input[from] ^ output[from] : ciphertext[from];
    }
    return output;
  }

  update(chunk: Uint8Array): Uint8Array {
    if (this.#keystream) return this.#keystream.update(chunk);
    const heldBefore = this.#held.length;
    const data = heldBefore > 0 ? concatBytes([this.#held, chunk]) : chunk;
    const mayEndInPadding = this.#needsWholeBlocks && this.autoPadding && !this.#encrypting;
    const done = Math.max(0, data.length - (data.length % this.#step || (mayEndInPadding ? this.#step : 0)));
    const isAllDone = done === data.length;
    this.#held = isAllDone ? NOTHING : copyPart(data, done);
    if (this.#needsWholeBlocks) return this.#run(isAllDone ? data : data.subarray(0, done), done);
    // A partial block is given out at once, and computed again when the rest of it comes.
    const output = this.#run(data, done);
    return heldBefore > 0 ? copyPart(output, heldBefore) : output;
  }

  final(): Uint8Array {
    try {
      this.#keystream?.final();
      if (!this.#needsWholeBlocks) return NOTHING;
      const missing = this.#step - this.#held.length;
      if (this.autoPadding && this.#encrypting) return this.update(new Uint8Array(missing).fill(missing));
      if (missing > 0 && (this.autoPadding || this.#held.length > 0)) throw wrongFinalBlock();
      const last = this.#run(this.#held, 0);
      return this.autoPadding ? unpad(last) : last;
    } finally {
      this.#held.fill(0);
      this.#engine.destroy?.();
    }
  }
}
