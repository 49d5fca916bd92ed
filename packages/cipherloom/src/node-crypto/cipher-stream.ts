// The objects that createCipheriv and createDecipheriv return for an old cipher. None of those authenticates.
import { Transform, type TransformCallback, type TransformOptions } from 'node:stream';
import { StringDecoder } from 'node:string_decoder';
import { toBytes } from './arguments.ts';
import type { Context } from './context.ts';
import { changedEncoding, invalidState, oddHex, unknownEncoding, wrongType } from './errors.ts';

/** A StringDecoder knows its encoding's usual name, though Node's types do not say so. */
type Decoder = StringDecoder & { readonly encoding?: string };

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

class CipherStream extends Transform {
  #context?: Context;
  #decoder?: Decoder;

  constructor(context: Context, options?: TransformOptions) {
    super(options);
    this.#context = context;
  }

  /** One decoder serves the whole message, so that a character or base64 group can span two results. */
  #decoderFor(encoding?: string): Decoder | undefined {
    if (!encoding || encoding === 'buffer') return undefined;
    if (!Buffer.isEncoding(encoding)) throw unknownEncoding(encoding);
    const wanted: Decoder = new StringDecoder(encoding);
    this.#decoder ??= wanted;
    if (this.#decoder.encoding !== wanted.encoding) throw changedEncoding();
    return this.#decoder;
  }

  update(data: unknown, inputEncoding?: string, outputEncoding?: string): Buffer | string {
    if (typeof data === 'string') {
      if (data.length % 2 && /^hex$/i.test(inputEncoding ?? '')) throw oddHex(data.length);
    } else if (!ArrayBuffer.isView(data)) throw wrongType('data', 'a string, Buffer, TypedArray or DataView');
    if (!this.#context) throw new Error('Trying to add data in unsupported state');
    const output = asBuffer(this.#context.update(toBytes(data, 'data', inputEncoding)));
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

export class Cipheriv extends CipherStream {
  getAuthTag(): never {
    throw invalidState('getAuthTag');
  }
}

export class Decipheriv extends CipherStream {
  setAuthTag(): never {
    throw invalidState('setAuthTag');
  }
}
