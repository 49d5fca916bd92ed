// The calls for one message, over a given set of built-in formats.
import { snapshot } from '@cipherloom/core/bytes';
import { misconfigured } from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { decodeUtf8, invalidInput } from '../encoding/text.ts';
import { createCodec, findFormat, parseSettings, type SharedOptions } from './options.ts';
import { DEFAULT_FORMAT, type Prepared, prepareWith } from './prepare.ts';

export async function once<Result>(
  builtIn: readonly Format[],
  options: SharedOptions,
  use: (prepared: Prepared) => Promise<Result>,
): Promise<Result> {
  const prepared = prepareWith(builtIn, options);
  try {
    return await use(prepared);
  } finally {
    prepared.destroy();
  }
}

/** Copies the options now, and does nothing else until its first chunk is asked for. */
export function streamOnce<Chunk>(
  builtIn: readonly Format[],
  options: SharedOptions,
  use: (prepared: Prepared) => AsyncIterable<Chunk>,
): AsyncIterable<Chunk> {
  const copy = snapshot(options);
  return (async function* () {
    const prepared = prepareWith(builtIn, copy);
    try {
      yield* use(prepared);
    } finally {
      prepared.destroy();
    }
  })();
}

/** The options that make a format write text: its own way if it has one, and otherwise base64. */
function asText(builtIn: readonly Format[], options: SharedOptions): SharedOptions {
  const { formats, encoding, format = findFormat(formats, DEFAULT_FORMAT) } = parseSettings(builtIn, options);
  if (encoding === 'binary') misconfigured('encryptText cannot write the encoding "binary": use encrypt');
  if (encoding) return options;
  if (format.textSettings) return { ...options, ...format.textSettings };
  const codec = createCodec(format, options);
  codec.destroy?.();
  // Such input is never decoded unless the recipe says so, so this recipe could not read its own base64.
  if (codec.input === 'binary') misconfigured('This recipe writes bytes that are not text: give it an encoding');
  const writesText = codec.input === 'text' || (codec.output?.encoding ?? 'binary') !== 'binary';
  return writesText ? options : { ...options, encoding: 'base64' };
}

export async function encryptToText(
  builtIn: readonly Format[],
  data: Uint8Array | string,
  options: SharedOptions,
): Promise<string> {
  const message = await once(builtIn, asText(builtIn, options), (prepared) => prepared.encrypt(data));
  return decodeUtf8(message) ?? misconfigured('This recipe writes bytes that are not text: give it an encoding');
}

export async function decryptToText(
  builtIn: readonly Format[],
  data: Uint8Array | string,
  options: SharedOptions,
): Promise<string> {
  const text = decodeUtf8(await once(builtIn, options, (prepared) => prepared.decrypt(data)));
  if (text !== undefined) return text;
  throw invalidInput(
    'The plaintext is not UTF-8 text: use decrypt to get its bytes. If it should be text, ' +
      'the password or recipe may be wrong in a format that cannot detect that',
  );
}
