// Where the parts of a message lie, and how each is encoded.
import { decodeUtf8, utf8 } from '../encoding/text.ts';

export const ENCODERS = ['hex', 'HEX', 'base64', 'base64url', 'base64url_padded', 'url', 'list'] as const;
export type Encoder = (typeof ENCODERS)[number];

export type Layout =
  | { readonly kind: 'part'; readonly name: string }
  | { readonly kind: 'literal'; readonly bytes: Uint8Array }
  | { readonly kind: 'encoded'; readonly encoder: Encoder; readonly inner: Layout }
  | { readonly kind: 'joined'; readonly items: readonly Layout[] }
  | { readonly kind: 'json'; readonly fields: readonly (readonly [string, Layout])[] };

/** A message's parts by name, decoded. */
export type Parts = Record<string, Uint8Array>;

/** How many bytes each part has. A part that is absent here, as the ciphertext is, may have any number. */
export type Sizes = Readonly<Record<string, number | undefined>>;

export const part = (name: string): Layout => ({ kind: 'part', name });

export const literal = (value: string | Uint8Array): Layout => ({
  kind: 'literal',
  bytes: typeof value === 'string' ? utf8(value) : value,
});

export const encoded = (encoder: Encoder, inner: Layout): Layout => ({ kind: 'encoded', encoder, inner });

/** Leaves out what is false, so that an item can depend on a setting. */
export function joined(...given: (Layout | false | undefined)[]): Layout {
  const items = given.flatMap((item) => (!item ? [] : item.kind === 'joined' ? item.items : [item]));
  return items.length === 1 ? items[0] : { kind: 'joined', items };
}

export const itemsOf = (layout: Layout): readonly Layout[] => (layout.kind === 'joined' ? layout.items : [layout]);

/** In the order in which they are written. */
export function partNames(layout: Layout): string[] {
  switch (layout.kind) {
    case 'part':
      return [layout.name];
    case 'literal':
      return [];
    case 'encoded':
      return partNames(layout.inner);
    case 'joined':
      return layout.items.flatMap(partNames);
    case 'json':
      return layout.fields.flatMap(([, value]) => partNames(value));
  }
}

/** Whether nothing is left as raw bytes. */
export const isText = (layout: Layout): boolean =>
  itemsOf(layout).every((item) =>
    item.kind === 'literal' ? decodeUtf8(item.bytes) !== undefined : item.kind !== 'part',
  );

/** Whether no part is encoded. */
export const isBinary = (layout: Layout): boolean =>
  itemsOf(layout).every(({ kind }) => kind === 'part' || kind === 'literal');

/** How many bytes this is written as, if that is always the same. */
export function sizeOf(layout: Layout, sizes: Sizes): number | undefined {
  switch (layout.kind) {
    case 'part':
      return sizes[layout.name];
    case 'literal':
      return layout.bytes.length;
    case 'encoded': {
      const inner = sizeOf(layout.inner, sizes);
      if (inner === undefined || layout.encoder === 'url' || layout.encoder === 'list') return undefined;
      if (layout.encoder === 'base64url') return Math.ceil((4 * inner) / 3);
      return layout.encoder.startsWith('base64') ? 4 * Math.ceil(inner / 3) : 2 * inner;
    }
    case 'joined': {
      const total = layout.items.reduce((sum, item) => sum + (sizeOf(item, sizes) ?? Number.NaN), 0);
      return Number.isNaN(total) ? undefined : total;
    }
    case 'json':
      return undefined;
  }
}
