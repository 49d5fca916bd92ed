// The two ends of a message. Text input loses its blanks, quotes and `ENC(…)` before a format sees it, so a layout's
// own are kept apart. Input with raw bytes loses nothing, so what an editor added is taken off here.
import { concatBytes, detectTextEncoding, equalBytes } from '@cipherloom/core/bytes';
import { misconfigured } from '../../contract/fields.ts';
import { utf8 } from '../../encoding/text.ts';
import { isText, itemsOf, joined, type Layout, literal } from '../../layout/layout.ts';
import type { SchemeCodec } from '../../schemes/scheme-codec.ts';

export interface Edges {
  readonly opening: string;
  readonly inner: Layout;
  readonly closing: string;
}

const textOf = (item?: Layout): string => (item?.kind === 'literal' ? new TextDecoder().decode(item.bytes) : '');

export function splitEdges(layout: Layout): Edges {
  if (!isText(layout)) return { opening: '', inner: layout, closing: '' };
  const items = itemsOf(layout);
  const [first, last] = [textOf(items[0]), textOf(items.at(-1))];
  const [opening, quote, wrapper] = /^\s*(?:b(?='))?(["'`]?)\s*(ENC\()?/.exec(first) as RegExpExecArray;
  const [closing] = new RegExp(`[\\s${quote}${wrapper ? ')' : ''}]*$`).exec(last) as RegExpExecArray;
  const [before, after] = [first.slice(opening.length), last.slice(0, last.length - closing.length)];
  const inner = joined(
    before !== '' && literal(before),
    ...items.slice(first ? 1 : 0, last ? -1 : undefined),
    after !== '' && literal(after),
  );
  if (itemsOf(inner).some((item) => textOf(item).includes('\r'))) {
    misconfigured('The layout has a carriage return. Give the line feed alone, which also reads CRLF');
  }
  return { opening, inner, closing };
}

const readingWith = (codec: SchemeCodec, trim: (input: Uint8Array) => Uint8Array): SchemeCodec => ({
  ...codec,
  decrypt: (input) => codec.decrypt(trim(input)),
  partsOf: (input) => codec.partsOf(trim(input)),
});

/** Writes the edges. Reading meets them only where the recipe's `encoding` has hidden them until now. */
export function withEdges(codec: SchemeCodec, edges: Edges): SchemeCodec {
  if (!edges.opening && !edges.closing) return codec;
  const [opening, closing] = [utf8(edges.opening), utf8(edges.closing)];
  function trim(input: Uint8Array): Uint8Array {
    const end = input.length - closing.length;
    const hasEdges = equalBytes(input.subarray(0, opening.length), opening) && equalBytes(input.subarray(end), closing);
    return hasEdges ? input.subarray(opening.length, end) : input;
  }
  return {
    ...readingWith(codec, trim),
    encrypt: async (plaintext) => concatBytes([opening, await codec.encrypt(plaintext), closing]),
  };
}

/** Where raw parts are text, as an IV often is, the message may have been saved with a BOM, a line end or as UTF-16. */
export function readingSavedText(codec: SchemeCodec, layout: Layout): SchemeCodec {
  if (textOf(itemsOf(layout).at(-1)).endsWith('\n')) return codec;
  return readingWith(codec, (input) => {
    const line = new TextDecoder(detectTextEncoding(input)).decode(input).replace(/\r?\n$/, '');
    return /[^ -~]/.test(line) ? input : utf8(line);
  });
}
