// PHP and pgcrypto fill a short IV with zeros, so there a text IV that is mistaken for hex would go unnoticed.
import { CipherloomError } from '@cipherloom/core';
import * as field from '../contract/fields.ts';
import { fitTo } from './secrets.ts';

type GivenIv = Uint8Array & { readonly isBareHex?: boolean };

/** As `field.hex`, noting whether the recipe left out the prefix. */
export const givenIv: field.Field<GivenIv> = (value, name) =>
  Object.assign(field.hex(value, name), { isBareHex: typeof value === 'string' && !value.includes(':') });

export function fillIv(iv: GivenIv | undefined, size: number): Uint8Array {
  if (!iv) return new Uint8Array(size);
  // Hex that spells printable text was surely meant as hex.
  if (iv.isBareHex && 2 * iv.length === size && iv.some((byte) => byte < 0x20 || byte > 0x7e)) {
    throw new CipherloomError(
      'INVALID_IV',
      `The iv could be ${size} characters of text, or ${iv.length} bytes in hex: start it with "text:" or "hex:"`,
    );
  }
  return fitTo(iv, size);
}
