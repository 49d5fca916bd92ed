import CryptoJS from '@cipherloom/crypto-js';
import original from 'crypto-js';
import { expect, it } from 'vitest';
import { compareWithOriginal } from './compare.ts';

compareWithOriginal(0, 12);

it.each([0, 65_535, 65_536, 140_001])('reads long base64 as crypto-js does, with a stray character at %i', (at) => {
  const clean = Buffer.from(Uint8Array.from({ length: 110_000 }, (_, byte) => byte * 7)).toString('base64');
  for (const stray of ['', '\n', '-', '=', 'Ł']) {
    const text = clean.slice(0, at) + stray + clean.slice(at + stray.length);
    expect(`${CryptoJS.enc.Base64.parse(text)}` === `${original.enc.Base64.parse(text)}`, stray).toBe(true);
  }
});
