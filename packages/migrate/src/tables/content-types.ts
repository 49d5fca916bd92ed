// The `cty` of a token, which says how to spell its value in a table again.
import { needsEscapes } from './delimited/copy-text.ts';
import type { Value } from './table.ts';

/** A JSON value other than a string. */
export const JSON_TYPE = 'json';
export const BYTES_TYPE = 'octet-stream';
/** Text that has lost COPY's escapes. A table that was encrypted as CSV has them inside its tokens instead. */
export const UNESCAPED_TYPE = 'text/plain';

/** For the token that takes the place of `cell` and holds `text`. */
export const textTypeOf = (cell: Value, text: string): string | undefined =>
  cell.isUnescaped && needsEscapes(text) ? UNESCAPED_TYPE : undefined;
