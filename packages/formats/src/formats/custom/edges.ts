// Text input loses its blanks, quotes and `ENC(…)` before a format sees it, so a layout's own are only written.
import { misconfigured } from '../../contract/fields.ts';
import { isText, itemsOf, joined, type Layout, literal } from '../../layout/layout.ts';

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
  const [opening, quote, wrapper] = /^\s*(["'`]?)\s*(ENC\()?/.exec(first) as RegExpExecArray;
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
