// The objects that createCipheriv and createDecipheriv return for an old cipher. None of those authenticates.
import type { Transform, TransformCallback, TransformOptions } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { asBuffer, dataBytes } from './arguments.ts';
import type { Context } from './context.ts';
import { changedEncoding, invalidState, unknownEncoding } from './errors.ts';
import { LazyTransform } from './lazy-transform.ts';

/** A StringDecoder knows its encoding's usual name, though Node's types do not say so. */
type Decoder = StringDecoder & { readonly encoding?: BufferEncoding };

class CipherStream extends LazyTransform {
  #context?: Context;
  #decoder?: Decoder;

  constructor(context: Context, options?: TransformOptions) {
    super(options);
    this.#context = context;
  }

  static isOne(object: object): boolean {
    return #context in object;
  }

  /** One decoder serves the whole message, so that a character or base64 group can span two results. */
  #decoderFor(encoding?: string): Decoder | undefined {
    if (!encoding || encoding === 'buffer') return undefined;
    if (!Buffer.isEncoding(encoding)) throw unknownEncoding(encoding);
    const wanted: Decoder = new StringDecoder(encoding);
    this.#decoder ??= wanted;
    if (this.#decoder.encoding !== wanted.encoding) throw changedEncoding(this.#decoder.encoding ?? encoding, encoding);
    return this.#decoder;
  }

  update(data: unknown, inputEncoding?: string, outputEncoding?: string): Buffer | string {
    const bytes = dataBytes(data, inputEncoding);
    if (!this.#context) throw new Error('Trying to add data in unsupported state');
    const output = asBuffer(this.#context.update(bytes));
    return this.#decoderFor(outputEncoding)?.write(output) ?? output;
  }

  final(outputEncoding?: string): Buffer | string {
    const context = this.#context;
    if (!context) throw invalidState();
    this.#context = undefined;
    const output = asBuffer(context.final());
    return this.#decoderFor(outputEncoding)?.end(output) ?? output;
  }

  setAutoPadding(autoPadding?: boolean): this {
    if (!this.#context) throw invalidState('setAutoPadding');
    this.#context.autoPadding = Boolean(autoPadding);
    return this;
  }

  setAAD(): never {
    throw invalidState('setAAD');
  }

  override _transform(chunk: unknown, encoding: string, done: TransformCallback): void {
    done(null, this.update(chunk, encoding));
  }

  override _flush(done: TransformCallback): void {
    try {
      this.push(this.final());
    } catch (error) {
      done(error as Error);
      return;
    }
    done();
  }
}

export const isCipherStream = (object: object): boolean => CipherStream.isOne(object);

type StreamClass = new (context: Context, options?: TransformOptions) => Transform;

const classes = new Map<object, StreamClass>();

/** A class with the methods above whose objects are also instances of one of Node's cipher classes. */
export function cipherStreamClass(nodePrototype: object, encrypting: boolean): StreamClass {
  const known = classes.get(nodePrototype);
  if (known) return known;
  class OldCipher extends CipherStream {}
  const tagMethod = encrypting ? 'getAuthTag' : 'setAuthTag';
  const refuseTag = (): never => {
    throw invalidState(tagMethod);
  };
  Object.defineProperties(Object.setPrototypeOf(OldCipher.prototype, nodePrototype), {
    ...Object.getOwnPropertyDescriptors(CipherStream.prototype),
    constructor: { value: nodePrototype.constructor, writable: true, configurable: true },
    [tagMethod]: { value: refuseTag, writable: true, configurable: true },
  });
  classes.set(nodePrototype, OldCipher);
  return OldCipher;
}
