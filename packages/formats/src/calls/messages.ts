// The public calls: input is decoded, a codec does the work, and output is encoded.
import { CipherloomError } from '@cipherloom/core';
import { isBytes, snapshot } from '@cipherloom/core/bytes';
import { misconfigured } from '../contract/fields.ts';
import type { Codec } from '../contract/format.ts';
import { describeBytes } from '../encoding/describe.ts';
import type { Expected } from '../encoding/detect.ts';
import { inputReader, readInput } from '../encoding/input.ts';
import { outputWriter } from '../encoding/output.ts';
import { invalidInput, latin1, utf8 } from '../encoding/text.ts';
import { DEFAULT_FORMAT, FORMATS } from '../formats/list.ts';
import { streamWith } from '../streams/held.ts';
import { type Chunks, runStream, runWhole, withStart } from '../streams/sessions.ts';
import { createCodec, type FormatOptions, parseSettings } from './options.ts';

/** Node streams, Web streams and arrays all fit. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** One recipe and its secrets for any number of messages. A key is derived again only when the salt changes. */
export interface Prepared {
  encrypt(data: Uint8Array | string): Promise<Uint8Array>;
  decrypt(data: Uint8Array | string): Promise<Uint8Array>;
  encryptStream(source: ByteSource): AsyncIterable<Uint8Array>;
  /** In a format without authentication, a failure can come after output. Discard that output. */
  decryptStream(source: ByteSource): AsyncIterable<Uint8Array>;
  /** Wipes the key schedules. Later calls fail. */
  destroy(): void;
}

/** Enough of a message for any signature. */
const START = 4096;

function checkData(data: unknown): void {
  if (typeof data === 'string' || isBytes(data)) return;
  throw invalidInput(`The data must be a Uint8Array or text, got ${data === null ? 'null' : typeof data}`);
}

async function* chunksOf(source: ByteSource): Chunks {
  const iterable = Object(source);
  if (
    isBytes(source) ||
    typeof source === 'string' ||
    !(Symbol.asyncIterator in iterable || Symbol.iterator in iterable)
  ) {
    throw invalidInput('The source must be a stream or a list of Uint8Array chunks');
  }
  for await (const chunk of source) {
    if (!isBytes(chunk))
      throw invalidInput(`The source must give bytes, got ${typeof chunk}: open it with no encoding`);
    yield chunk;
  }
}

export function anySignature(): RegExp {
  return new RegExp(
    Object.values(FORMATS)
      .flatMap(({ signature }) => signature?.source ?? [])
      .join('|'),
  );
}

function notSelfDescribing(looks: string): CipherloomError {
  return invalidInput(
    `No format is named, and ${looks}, which does not say how it was encrypted. Name the format, or let identify find it`,
  );
}

function recognize(message: Uint8Array): string {
  const start = latin1(message.subarray(0, START));
  const found = Object.keys(FORMATS).find((name) => FORMATS[name].signature?.test(start));
  if (!found) throw notSelfDescribing(describeBytes(message));
  return found;
}

export function prepare(options: FormatOptions): Prepared {
  const { format, encoding, lineLength } = parseSettings(options);
  // Without a format, a codec is made only once a message calls for it, so the secrets are copied now.
  let kept: FormatOptions | undefined = snapshot({ ...options });
  const codecs = new Map<string, Codec>();

  function codecOf(name: string): Codec {
    if (!kept) misconfigured('This prepared recipe was destroyed');
    const codec = codecs.get(name) ?? createCodec(name, kept);
    codecs.set(name, codec);
    return codec;
  }

  const expected: Expected = format
    ? { encoding, signature: FORMATS[format].signature, fits: codecOf(format).fits }
    : { encoding, signature: anySignature(), fits: () => false };
  const readerOf = (start: Uint8Array) => codecOf(format ?? recognize(start));
  const writerOf = ({ output }: Codec) =>
    outputWriter({ ...output, encoding: encoding ?? output?.encoding, lineLength: lineLength ?? output?.lineLength });

  /** Without a format, input that cannot even be decoded has the same cure as any other unknown input. */
  const pointToIdentify = (error: unknown): unknown =>
    format || !(error instanceof CipherloomError) || error.code !== 'INVALID_INPUT'
      ? error
      : invalidInput(`${error.message}. No format is named: if it is old encrypted data, identify can tell more`);

  function read(data: Uint8Array | string): Uint8Array {
    try {
      return readInput(data, expected);
    } catch (error) {
      throw pointToIdentify(error);
    }
  }

  async function* readStream(source: ByteSource): Chunks {
    try {
      yield* runStream(inputReader(expected), chunksOf(source));
    } catch (error) {
      throw pointToIdentify(error);
    }
  }

  return {
    async encrypt(data) {
      checkData(data);
      const codec = codecOf(format ?? DEFAULT_FORMAT);
      const message = await codec.encrypt(typeof data === 'string' ? utf8(data) : data);
      const writer = writerOf(codec);
      return writer ? runWhole(writer, message) : message;
    },
    async decrypt(data) {
      checkData(data);
      const message = read(data);
      return await readerOf(message).decrypt(message);
    },
    async *encryptStream(source) {
      const codec = codecOf(format ?? DEFAULT_FORMAT);
      const message = streamWith(codec, 'encrypt', chunksOf(source));
      const writer = writerOf(codec);
      yield* writer ? runStream(writer, message) : message;
    },
    decryptStream: (source) =>
      withStart(readStream(source), format ? 0 : START, (start, all) => streamWith(readerOf(start), 'decrypt', all)),
    destroy() {
      for (const codec of codecs.values()) codec.destroy?.();
      codecs.clear();
      kept = undefined;
    },
  };
}

async function once(options: FormatOptions, use: (prepared: Prepared) => Promise<Uint8Array>): Promise<Uint8Array> {
  const prepared = prepare(options);
  try {
    return await use(prepared);
  } finally {
    prepared.destroy();
  }
}

/** Does nothing until its first chunk is asked for, so `options` must be a snapshot. */
async function* streamOnce(options: FormatOptions, use: (prepared: Prepared) => Chunks): Chunks {
  const prepared = prepare(options);
  try {
    yield* use(prepared);
  } finally {
    prepared.destroy();
  }
}

/** Without a format, writes age. */
export const encrypt = (data: Uint8Array | string, options: FormatOptions): Promise<Uint8Array> =>
  once(options, (prepared) => prepared.encrypt(data));

/** Without a format, opens only messages that describe themselves. */
export const decrypt = (data: Uint8Array | string, options: FormatOptions): Promise<Uint8Array> =>
  once(options, (prepared) => prepared.decrypt(data));

export const encryptStream = (source: ByteSource, options: FormatOptions): AsyncIterable<Uint8Array> =>
  streamOnce(snapshot(options), (prepared) => prepared.encryptStream(source));

/** In a format without authentication, a failure can come after output. Discard that output. */
export const decryptStream = (source: ByteSource, options: FormatOptions): AsyncIterable<Uint8Array> =>
  streamOnce(snapshot(options), (prepared) => prepared.decryptStream(source));
