// The way of every message: input is decoded, a codec does the work, and output is encoded.
import { isBytes, snapshot } from '@cipherloom/core/bytes';
import { misconfigured } from '../contract/fields.ts';
import type { Codec, Format } from '../contract/format.ts';
import type { KeyCache } from '../contract/keys.ts';
import { describeBytes } from '../encoding/describe.ts';
import type { Expected } from '../encoding/detect.ts';
import { describeForeign, namesForeign } from '../encoding/foreign.ts';
import { inputReader, readInputPaced } from '../encoding/input.ts';
import { outputWriter } from '../encoding/output.ts';
import { invalidInput, latin1, utf8 } from '../encoding/text.ts';
import { streamWith, wholeWith } from '../streams/held.ts';
import { paced, runPaced } from '../streams/pace.ts';
import { type Chunks, runStream, withStart } from '../streams/sessions.ts';
import { formatByEnding, isUnreadable, Recording } from './endings.ts';
import { createCodec, findFormat, parseSettings, type SharedOptions } from './options.ts';

/** Node streams, Web streams and arrays all fit. */
export type ByteSource = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

type Bytes = Uint8Array<ArrayBuffer>;

/** One recipe and its secrets for any number of messages. A key is derived again only when the salt changes. */
export interface Prepared {
  encrypt(data: Uint8Array | string): Promise<Bytes>;
  decrypt(data: Uint8Array | string): Promise<Bytes>;
  encryptStream(source: ByteSource): AsyncIterable<Bytes>;
  /** In a format without authentication, a failure can come after output. Discard that output. */
  decryptStream(source: ByteSource): AsyncIterable<Bytes>;
  /** Wipes the key schedules. Later calls fail. */
  destroy(): void;
}

/** What `encrypt` writes when no format is given. */
export const DEFAULT_FORMAT = 'age';

/** Enough of a message for any signature. */
const START = 4096;

/** Bytes are copied, because their owner may reuse them while a key is being derived. */
function takeData(data: Uint8Array | string): Uint8Array | string {
  if (typeof data === 'string') return data;
  if (isBytes(data)) return new Uint8Array(data);
  throw invalidInput(`The data must be a Uint8Array or text, got ${data === null ? 'null' : typeof data}`);
}

async function* checkedChunks(source: ByteSource): Chunks {
  const iterable = Object(source);
  const isIterable = Symbol.asyncIterator in iterable || Symbol.iterator in iterable;
  if (isBytes(source) || typeof source === 'string' || !isIterable) {
    throw invalidInput('The source must be a stream or a list of Uint8Array chunks');
  }
  for await (const chunk of source) {
    if (!isBytes(chunk))
      throw invalidInput(`The source must give bytes, got ${typeof chunk}: open it with no encoding`);
    yield chunk;
  }
}

/** `search`, unlike `test`, keeps no state in a regular expression with the g flag. */
export const hasSignature = ({ signature }: Format, start: string): boolean =>
  signature !== undefined && start.search(signature) >= 0;

export const anySignature = (formats: readonly Format[]): Required<Expected>['signature'] => ({
  test: (start) => formats.some((format) => hasSignature(format, start)),
});

export const expectedBy = (format: Format, { fits, input }: Codec): Expected => ({
  signature: anySignature([format]),
  fits,
  input,
});

function recognize(formats: readonly Format[], message: Uint8Array): Format {
  const start = latin1(message.subarray(0, START));
  const found = formats.find((format) => hasSignature(format, start));
  if (found) return found;
  const foreign = describeForeign(message);
  if (foreign) throw invalidInput(`The input ${foreign}`);
  throw invalidInput(
    `No format is named, and ${describeBytes(message)}, which does not say how it was encrypted. ` +
      'Name the format, or let identify find it',
  );
}

/** `cache` lets several recipes share their derived keys. */
export function prepareWith(builtIn: readonly Format[], options: SharedOptions, cache?: KeyCache): Prepared {
  const { format, formats, encoding, lineLength } = parseSettings(builtIn, options);
  // Without a format, a codec is made only once a message calls for it, so the secrets are copied now.
  let kept: SharedOptions | undefined = snapshot({ ...options, formats: undefined });
  const codecs = new Map<Format, Codec>();

  function codecOf(chosen: Format): Codec {
    if (!kept) misconfigured('This prepared recipe was destroyed');
    const codec = codecs.get(chosen) ?? createCodec(chosen, kept, cache);
    codecs.set(chosen, codec);
    return codec;
  }

  const expected: Expected = format
    ? { ...expectedBy(format, codecOf(format)), encoding }
    : { encoding, signature: anySignature(formats), fits: () => false };
  const encrypter = () => codecOf(format ?? findFormat(formats, DEFAULT_FORMAT));
  const writerOf = ({ output }: Codec) =>
    outputWriter({ ...output, encoding: encoding ?? output?.encoding, lineLength: lineLength ?? output?.lineLength });

  /** Without a format, input that cannot even be decoded has the same cure as any other, unless identify refuses it too. */
  const pointToIdentify = (error: unknown): unknown =>
    format || !isUnreadable(error) || namesForeign(error.message)
      ? error
      : invalidInput(`${error.message}. No format is named: if it is old encrypted data, identify can tell more`);

  async function* readStream(source: Chunks): Chunks {
    try {
      yield* runStream(inputReader(expected), source);
    } catch (error) {
      throw pointToIdentify(error);
    }
  }

  async function* encryptStream(source: ByteSource): Chunks {
    const codec = encrypter();
    const message = streamWith(codec, 'encrypt', paced(checkedChunks(source)));
    const writer = writerOf(codec);
    yield* writer ? runStream(writer, paced(message)) : message;
  }

  /** A short input is read at once, which spares each row of a table a turn. */
  function read(data: Uint8Array | string, how: Expected): Uint8Array | Promise<Uint8Array> {
    try {
      const reading = readInputPaced(data, how);
      return isBytes(reading) ? reading : reading.catch((error) => Promise.reject(pointToIdentify(error)));
    } catch (error) {
      throw pointToIdentify(error);
    }
  }

  /** `failure` is why the start of the input did not show its format. */
  async function decryptByEnding(input: Uint8Array | undefined, failure: unknown): Promise<Uint8Array> {
    const found = input && formatByEnding(formats, input);
    if (!found) throw failure;
    return wholeWith(codecOf(found), 'decrypt', await read(input, { input: 'text' }));
  }

  const mayShowAtEnd = !format && !encoding && formats.some(({ ending }) => ending);

  async function* decryptStream(source: ByteSource): Chunks {
    const input = new Recording(paced(checkedChunks(source)));
    if (!mayShowAtEnd) input.stop();
    try {
      yield* withStart(readStream(input), format ? 0 : START, (start, all) => {
        const chosen = format ?? recognize(formats, start);
        input.stop();
        return streamWith(codecOf(chosen), 'decrypt', all);
      });
    } catch (error) {
      yield await decryptByEnding(isUnreadable(error) ? await input.wholeText() : undefined, error);
    } finally {
      await input.close();
    }
  }

  // A codec allocates its own results, so none lies in a SharedArrayBuffer.
  return {
    async encrypt(given) {
      const data = takeData(given);
      const codec = encrypter();
      const message = await wholeWith(codec, 'encrypt', typeof data === 'string' ? utf8(data) : data);
      const writer = writerOf(codec);
      return (writer ? await runPaced(writer, message) : message) as Bytes;
    },
    async decrypt(given) {
      const data = takeData(given);
      let message: Uint8Array;
      let chosen: Format;
      try {
        const reading = read(data, expected);
        message = isBytes(reading) ? reading : await reading;
        chosen = format ?? recognize(formats, message);
      } catch (error) {
        if (!mayShowAtEnd || !isUnreadable(error)) throw error;
        return (await decryptByEnding(typeof data === 'string' ? utf8(data) : data, error)) as Bytes;
      }
      return (await wholeWith(codecOf(chosen), 'decrypt', message)) as Bytes;
    },
    encryptStream: (source) => encryptStream(source) as AsyncIterable<Bytes>,
    decryptStream: (source) => decryptStream(source) as AsyncIterable<Bytes>,
    destroy() {
      for (const codec of codecs.values()) codec.destroy?.();
      codecs.clear();
      kept = undefined;
    },
  };
}
