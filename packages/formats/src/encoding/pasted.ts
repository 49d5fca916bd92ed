// Short values as people write them: an IV, a salt or a key may be hex, base64 or plain text.
import { fromHex } from '@cipherloom/core/bytes';
import { hex } from '../contract/fields.ts';
import { fromBase64Text } from './strict-base64.ts';
import { utf8 } from './text.ts';

export const fromHexText = (text: string): Uint8Array | undefined =>
  /^(?:[\da-f]{2})+$/i.test(text) ? fromHex(text) : undefined;

/** As source code has them: `0x01, 0x02`, `\x01\x02`, `01:02` or `{ 1, 2, -3 }`. */
function fromList(text: string): Uint8Array | undefined {
  const list = text.replace(/^[[{(]\s*|\s*[\]})]$/g, '');
  if (/^-?\d{1,3}(?:\s*,\s*-?\d{1,3})+$/.test(list)) return Uint8Array.from(list.split(','), Number);
  return fromHexText(list.replace(/0x|\\x|[\s,:-]/gi, ''));
}

/** Every reading that the text allows, likeliest first. A prefix such as `text:` leaves one. */
export function readingsOf(text: string, name: string): Uint8Array[] {
  if (/^(?:text|hex|base64):/.test(text)) return [hex(text, name)];
  const trimmed = text.trim();
  const asHex = fromHexText(trimmed) ?? fromList(trimmed);
  const asBase64 = fromBase64Text(trimmed);
  const readings = /[=+/]/.test(trimmed) ? [asBase64, utf8(text)] : [asHex, utf8(text), asBase64];
  return readings.filter((bytes): bytes is Uint8Array => Boolean(bytes?.length));
}
