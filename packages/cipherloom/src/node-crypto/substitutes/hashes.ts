// `createHash`, `createHmac` and `hash` for MD4 and Whirlpool.
import crypto from 'node:crypto';
import type { TransformCallback, TransformOptions } from 'node:stream';
import { createHmac as createOurHmac, type Hasher } from '@cipherloom/digest';
import { type BlockHash, createOwnHash } from '@cipherloom/digest/internal';
import type { OldDigest } from '../names.ts';
import { asBuffer, dataBytes, secretBytes } from './arguments.ts';
import { hashFinalized, invalidValue, notExtendable, wrongType } from './errors.ts';
import { LazyTransform } from './lazy-transform.ts';

/** Node's hashes give bytes for an encoding that they do not know. */
function encode(digest: Uint8Array, encoding: unknown): Buffer | string {
  const bytes = asBuffer(digest);
  const name = `${encoding}`;
  return Buffer.isEncoding(name) ? bytes.toString(name) : bytes;
}

class Hash extends LazyTransform {
  readonly #state: BlockHash;
  #finished = false;

  constructor(state: BlockHash, options?: crypto.HashOptions) {
    super(options);
    this.#state = state;
    const length = options?.outputLength;
    if (length !== undefined && length !== state.copy().digest().length) throw notExtendable();
  }

  #open(): BlockHash {
    if (this.#finished) throw hashFinalized();
    return this.#state;
  }

  update(data: unknown, encoding?: string): this {
    this.#open().update(dataBytes(data, encoding));
    return this;
  }

  copy(options?: crypto.HashOptions): Hash {
    return new Hash(this.#open().copy(), options);
  }

  digest(encoding?: string): Buffer | string {
    const digest = this.#open().digest();
    this.#finished = true;
    return encode(digest, encoding);
  }

  override _transform(chunk: unknown, encoding: string, done: TransformCallback): void {
    this.#state.update(dataBytes(chunk, encoding));
    done();
  }

  /** As in Node, `digest` still works after the stream has ended. */
  override _flush(done: TransformCallback): void {
    done(null, asBuffer(this.#state.copy().digest()));
  }
}

class Hmac extends LazyTransform {
  #state?: Hasher;

  constructor(state: Hasher, options?: TransformOptions) {
    super(options);
    this.#state = state;
  }

  update(data: unknown, encoding?: string): this {
    if (!this.#state) throw hashFinalized();
    this.#state.update(dataBytes(data, encoding));
    return this;
  }

  /** As in Node, a second call gives no bytes and no error. */
  digest(encoding?: string): Buffer | string {
    if (!this.#state) return encoding && encoding !== 'buffer' ? '' : Buffer.alloc(0);
    const digest = this.#state.digest();
    this.#state = undefined;
    return encode(digest, encoding);
  }

  override _transform(chunk: unknown, encoding: string, done: TransformCallback): void {
    this.update(chunk, encoding);
    done();
  }

  override _flush(done: TransformCallback): void {
    done(null, this.digest());
  }
}

Object.setPrototypeOf(Hash.prototype, crypto.Hash.prototype);
Object.setPrototypeOf(Hmac.prototype, crypto.Hmac.prototype);

export const createHash = (digest: OldDigest, options?: crypto.HashOptions): object =>
  new Hash(createOwnHash(digest), options);

export const createHmac = (digest: OldDigest, key: unknown, options?: TransformOptions): object =>
  new Hmac(createOurHmac(digest, secretBytes(key, options?.encoding)), options);

interface OneShotOptions {
  readonly outputEncoding?: string;
  readonly outputLength?: number;
}

/** Node 24 takes options in place of the encoding. */
export function hash(digest: OldDigest, data: unknown, how: string | OneShotOptions = {}): Buffer | string {
  const bytes = dataBytes(data);
  if (how === null || !['string', 'object'].includes(typeof how)) throw wrongType('outputEncoding', 'of type string');
  const { outputEncoding = 'hex', outputLength } = typeof how === 'string' ? { outputEncoding: how } : how;
  if (!Buffer.isEncoding(outputEncoding) && !/^buffer$/i.test(outputEncoding)) throw invalidValue('outputEncoding');
  return new Hash(createOwnHash(digest), { outputLength }).update(bytes).digest(outputEncoding);
}
