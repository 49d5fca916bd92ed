// Short values as people write them: an IV, a salt or a key may be hex, base64 or plain text.
import { equalBytes, fromHex } from '@cipherloom/core/bytes';
import { hex } from '../contract/fields.ts';
import { fromLiteral } from './literal.ts';
import { fromBase64Text } from './strict-base64.ts';
import { utf8 } from './text.ts';

const fromHexText = (text: string): Uint8Array | undefined =>
  /^(?:[\da-f]{2})+$/i.test(text) ? fromHex(text) : undefined;

/** As dumps have them: `01:02` or `0x01 0x02`. */
function fromSpacedHex(text: string): Uint8Array | undefined {
  const list = text.replace(/^[[{(]\s*|\s*[\]})]$/g, '');
  return fromHexText(list.replace(/0x|\\x|[\s,:-]/gi, ''));
}

/** Every reading that the text allows, likeliest first. A prefix such as `text:` leaves one. */
export function readingsOf(text: string, name: string): Uint8Array[] {
  if (/^(?:text|hex|base64):/.test(text)) return [hex(text, name)];
  const trimmed = text.trim();
  const asLiteral = fromLiteral(trimmed);
  // "12, 34" is decimal, but "\x12ab" may be a string's three bytes or PostgreSQL's two.
  const asHex = asLiteral && !trimmed.includes('\\x') ? undefined : (fromHexText(trimmed) ?? fromSpacedHex(trimmed));
  const asBase64 = fromBase64Text(trimmed);
  const isSame = asHex && asLiteral && equalBytes(asHex, asLiteral);
  const others = /[=+/]/.test(trimmed) ? [asBase64, utf8(text)] : [utf8(text), asBase64];
  const readings = [asHex, isSame ? undefined : asLiteral, ...others];
  return readings.filter((bytes): bytes is Uint8Array => Boolean(bytes?.length));
}
