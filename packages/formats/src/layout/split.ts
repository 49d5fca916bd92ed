// Finds where each of several joined items lies. One item has no set length, the ciphertext if it is there.
// The others are taken off the front and the back, by their size or up to a separator, and it gets the rest.
import { misconfigured } from '../contract/fields.ts';
import { invalidInput, latin1 } from '../encoding/text.ts';
import { type Layout, partNames, type Sizes, sizeOf } from './layout.ts';

const EQUALS = 61;

/** Takes an item off one end of some bytes, and returns its length. */
type Measure = (rest: Uint8Array) => number;

export const nameOf = (layout: Layout): string => partNames(layout).join(' and ') || 'fixed text';

const shown = (bytes: Uint8Array): string => JSON.stringify(latin1(bytes));

/** Whether `text` lies `distance` bytes from the front of `bytes`, or from its back. */
function liesAt(bytes: Uint8Array, text: Uint8Array, distance: number, fromBack: boolean): boolean {
  const start = fromBack ? bytes.length - distance - text.length : distance;
  return text.every((byte, at) => bytes[start + at] === byte);
}

/** The length that an item has when its parts have their usual sizes. Base64 may come with or without padding. */
function usualLength(item: Layout, sizes: Sizes, fromBack: boolean): Measure | undefined {
  const size = sizeOf(item, sizes);
  if (size === undefined) return undefined;
  if (item.kind !== 'encoded' || !item.encoder.startsWith('base64')) return () => size;
  const digits = sizeOf({ ...item, encoder: 'base64url' }, sizes) as number;
  const padded = 4 * Math.ceil(digits / 4);
  return (rest) => (rest[fromBack ? rest.length - 1 : padded - 1] === EQUALS ? padded : digits);
}

/** Matches a character that an item of varying length is never written with. */
function foreignTo(item: Layout): RegExp {
  if (item.kind !== 'encoded') return /[^\w+/=%.~{}":,\\-]/;
  if (item.encoder === 'list') return /[^\d\s[\],-]/;
  return item.encoder === 'url' ? /[^\w%.~-]/ : /[^\w+/=-]/;
}

function measureOf(item: Layout, neighbour: Layout, sizes: Sizes, fromBack: boolean): Measure {
  if (item.kind === 'literal') {
    return (rest) => {
      if (liesAt(rest, item.bytes, 0, fromBack)) return item.bytes.length;
      throw invalidInput(`The input lacks the ${shown(item.bytes)} that its layout has`);
    };
  }
  const usual = usualLength(item, sizes, fromBack);
  if (neighbour.kind !== 'literal') {
    return usual ?? misconfigured(`The layout needs a separator beside the ${nameOf(item)}, whose length varies`);
  }
  if (!usual && !foreignTo(item).test(latin1(neighbour.bytes))) {
    misconfigured(`The layout's ${shown(neighbour.bytes)} cannot mark off the ${nameOf(item)}, whose text may hold it`);
  }
  // The usual length comes first, since raw bytes and base64url can hold the separator by chance.
  return (rest) => {
    const length = usual?.(rest);
    if (length !== undefined && liesAt(rest, neighbour.bytes, length, fromBack)) return length;
    for (let distance = 0; distance < rest.length; distance++) {
      if (liesAt(rest, neighbour.bytes, distance, fromBack)) return distance;
    }
    const side = fromBack ? 'before' : 'after';
    throw invalidInput(`The input lacks the ${shown(neighbour.bytes)} ${side} its ${nameOf(item)}`);
  };
}

/** Hex may have ":" or "-" between its bytes, so a part too many would pass for more ciphertext. */
function strayCheck(item: Layout, items: readonly Layout[]): (piece: Uint8Array) => void {
  if (item.kind !== 'encoded' || !/^(hex|base64)/i.test(item.encoder)) return () => {};
  const isHex = /^hex/i.test(item.encoder);
  const marks = items
    .flatMap((other) => (other.kind === 'literal' ? [other.bytes] : []))
    .filter((bytes) => (isHex ? /^[-:.|$,;]+$/ : /^[:.|$,;]+$/).test(latin1(bytes)));
  return (piece) => {
    for (const mark of marks) {
      const at = piece.indexOf(mark[0]);
      const isBetweenBytes = isHex && at === 2;
      if (at < 0 || at + mark.length >= piece.length || isBetweenBytes) continue;
      throw invalidInput(`The input has more parts than its layout: there is another ${shown(mark)} in it`);
    }
  };
}

/** Returns a function that gives the bytes of each item, as views. */
export function splitter(items: readonly Layout[], sizes: Sizes): (bytes: Uint8Array) => Uint8Array[] {
  const holdsCiphertext = items.findIndex((item) => partNames(item).includes('ciphertext'));
  const open = holdsCiphertext >= 0 ? holdsCiphertext : items.findLastIndex(({ kind }) => kind !== 'literal');
  const steps = [
    ...items.slice(0, open).map((item, index) => ({ item, index, fromBack: false })),
    ...items
      .map((item, index) => ({ item, index, fromBack: true }))
      .slice(open + 1)
      .reverse(),
  ].map(({ item, index, fromBack }) => {
    const measure = measureOf(item, items[fromBack ? index - 1 : index + 1], sizes, fromBack);
    return { item, index, fromBack, measure };
  });

  const checkStrays = strayCheck(items[open] ?? items[0], items);

  return (bytes) => {
    const pieces = new Array<Uint8Array>(items.length);
    let rest = bytes;
    for (const { item, index, fromBack, measure } of steps) {
      const length = measure(rest);
      if (length > rest.length) throw invalidInput(`The input is cut short: it has no room for its ${nameOf(item)}`);
      pieces[index] = fromBack ? rest.subarray(rest.length - length) : rest.subarray(0, length);
      rest = fromBack ? rest.subarray(0, rest.length - length) : rest.subarray(length);
    }
    checkStrays(rest);
    pieces[open] = rest;
    return pieces;
  };
}
