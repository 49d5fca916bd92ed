// From a message to its parts.
import { equalBytes } from '@cipherloom/core/bytes';
import { invalidInput, latin1, utf8 } from '../encoding/text.ts';
import { decodeDigits, fromNumbers, unescapeUrl } from './encoders.ts';
import { isText, type Layout, type Parts, type Sizes } from './layout.ts';
import { nameOf, splitter } from './split.ts';

/** Puts what it finds in `parts`. */
type Reader = (bytes: Uint8Array, parts: Parts) => void;

export type JsonObject = Readonly<Record<string, unknown>>;

export const isJsonObject = (value: unknown): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

/** Undefined for bytes that are not JSON in UTF-8. */
export function parseJson(bytes: Uint8Array): unknown {
  // Outside the `try`, so that a platform without one is not taken for bad bytes.
  const decoder = new TextDecoder('utf-8', { fatal: true });
  try {
    return JSON.parse(decoder.decode(bytes));
  } catch {
    return undefined;
  }
}

function listReader(inner: Layout, sizes: Sizes): (value: unknown, parts: Parts) => void {
  const read = readerOf(inner, sizes);
  return (value, parts) => {
    const bytes = fromNumbers(value);
    if (!bytes) throw invalidInput(`The input has no list of bytes for its ${nameOf(inner)}`);
    read(bytes, parts);
  };
}

function fieldReader(name: string, layout: Layout, sizes: Sizes): (value: unknown, parts: Parts) => void {
  if (layout.kind === 'json') return objectReader(layout.fields, sizes, `The JSON field "${name}"`);
  if (layout.kind === 'encoded' && layout.encoder === 'list') return listReader(layout.inner, sizes);
  const read = readerOf(layout, sizes);
  return (value, parts) => {
    if (typeof value !== 'string') {
      const advice = fromNumbers(value)?.length ? ': it holds numbers, which list() reads' : '';
      throw invalidInput(`The input's JSON has no text in the field "${name}"${advice}`);
    }
    read(utf8(value), parts);
  };
}

function objectReader(fields: readonly (readonly [string, Layout])[], sizes: Sizes, what: string) {
  const readers = fields.map(([name, layout]) => [name, fieldReader(name, layout, sizes)] as const);
  return (object: unknown, parts: Parts): void => {
    if (!isJsonObject(object)) throw invalidInput(`${what} is not a valid JSON object, or is cut short`);
    for (const [name, read] of readers) read(object[name], parts);
  };
}

function readerOf(layout: Layout, sizes: Sizes): Reader {
  switch (layout.kind) {
    case 'part':
      return (bytes, parts) => {
        parts[layout.name] = bytes;
      };
    case 'literal':
      return (bytes) => {
        if (equalBytes(bytes, layout.bytes)) return;
        throw invalidInput(`The input lacks the ${JSON.stringify(latin1(layout.bytes))} that its layout has`);
      };
    case 'encoded': {
      const { encoder, inner } = layout;
      if (encoder === 'list') {
        const readList = listReader(inner, sizes);
        return (bytes, parts) => readList(parseJson(bytes), parts);
      }
      const read = readerOf(inner, sizes);
      if (encoder === 'url') return (bytes, parts) => read(unescapeUrl(bytes, !isText(inner)), parts);
      const what = `The text of the ${nameOf(inner)}`;
      return (bytes, parts) => read(decodeDigits(encoder, bytes, what), parts);
    }
    case 'joined': {
      const split = splitter(layout.items, sizes);
      const readers = layout.items.map((item) => readerOf(item, sizes));
      return (bytes, parts) => {
        for (const [index, piece] of split(bytes).entries()) readers[index](piece, parts);
      };
    }
    case 'json': {
      const read = objectReader(layout.fields, sizes, 'The input');
      return (bytes, parts) => read(parseJson(bytes), parts);
    }
  }
}

/**
 * The parts may be views of the message. One that a separator or a JSON field sets apart can have another size than
 * `sizes` says, so the caller checks those that matter.
 */
export function layoutParser(layout: Layout, sizes: Sizes): (message: Uint8Array) => Parts {
  const read = readerOf(layout, sizes);
  return (message) => {
    const parts: Parts = {};
    read(message, parts);
    return parts;
  };
}
