// A string in PHP's serialization. Nothing else is ever unserialized.
import { concatBytes } from '@cipherloom/core/bytes';
import { latin1, utf8 } from '../../encoding/text.ts';

const startOf = (bytes: Uint8Array): string => latin1(bytes.subarray(0, 32));

export const serializeString = (bytes: Uint8Array): Uint8Array =>
  concatBytes([utf8(`s:${bytes.length}:"`), bytes, utf8('";')]);

/** Undefined unless the bytes are exactly one string. */
export function unserializeString(bytes: Uint8Array): Uint8Array | undefined {
  const [opening, length] = /^s:(\d+):"/.exec(startOf(bytes)) ?? [];
  if (!opening || opening.length + Number(length) + 2 !== bytes.length) return undefined;
  return latin1(bytes.subarray(-2)) === '";' ? bytes.slice(opening.length, -2) : undefined;
}

/** Whether this is a serialized array, object, enum, number, boolean or null. */
export const isOtherSerialized = (bytes: Uint8Array): boolean =>
  /^(?:a:\d+:\{|[OCE]:\d+:"|[id]:[\w.+-]+;$|b:[01];$|N;$)/.test(startOf(bytes));
