// One message, with its output handed over at the same moments as OpenSSL's EVP context does.
import type { Cipher, Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { badDecrypt, wrongFinalBlock } from './errors.ts';

/** Reads the whole block, whatever it finds. */
function unpad(block: Uint8Array): Uint8Array {
  const count = block[block.length - 1];
  let faults = ((count - 1) | (block.length - count)) >> 8;
  for (let back = 0; back < block.length; back++) {
    faults |= ((back - count) >> 8) & (block[block.length - 1 - back] ^ count);
  }
  if (faults) throw badDecrypt();
  return block.subarray(0, -count);
}

export class Context {
  autoPadding = true;
  readonly #cipher: Cipher;
  readonly #encrypting: boolean;
  readonly #session: Session;
  /** 1 in the modes that take any length. */
  readonly #unit: number;
  #held: Uint8Array = new Uint8Array(0);

  constructor(cipher: Cipher, encrypting: boolean, iv?: Uint8Array) {
    const { mode, blockSize } = cipher.description;
    this.#cipher = cipher;
    this.#encrypting = encrypting;
    this.#session = encrypting ? cipher.encryptor({ iv }) : cipher.decryptor({ iv });
    this.#unit = mode === 'ECB' || mode === 'CBC' ? blockSize : 1;
  }

  get #pads(): boolean {
    return this.autoPadding && this.#unit > 1;
  }

  update(chunk: Uint8Array): Uint8Array {
    const data = this.#held.length > 0 ? concatBytes([this.#held, chunk]) : chunk;
    const mayEndInPadding = this.#pads && !this.#encrypting;
    const ready = Math.max(0, data.length - (data.length % this.#unit || (mayEndInPadding ? this.#unit : 0)));
    this.#held = new Uint8Array(data.subarray(ready));
    return this.#session.update(data.subarray(0, ready));
  }

  final(): Uint8Array {
    try {
      const missing = this.#unit - this.#held.length;
      if (this.#pads && this.#encrypting) return this.update(new Uint8Array(missing).fill(missing));
      if (missing > 0 && (this.#pads || this.#held.length > 0)) throw wrongFinalBlock();
      const last = this.#session.update(this.#held);
      return this.#pads ? unpad(last) : last;
    } finally {
      this.#cipher.destroy();
    }
  }
}
