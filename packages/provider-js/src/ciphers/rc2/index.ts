// RC2 (RFC 2268). Broken: its customary 40 or 64 effective key bits can be searched, and its blocks are 64 bits.
import type { BlockDefinition, EngineOptions } from '@cipherloom/core';
import { RC2 } from '@cipherloom/core/ciphers';
import { defineCipher } from '../../define.ts';
import { joinHalves, rotateHalf } from '../../support/halves.ts';
import { readLittle, writeLittle } from '../../support/words.ts';
import { piTable } from './tables.ts';

const EXPANDED_BYTES = 128;

function expandKey(key: Uint8Array, { effectiveKeyBits = 8 * key.length }: EngineOptions): Uint16Array {
  const pi = piTable();
  const bytes = new Uint8Array(EXPANDED_BYTES);
  bytes.set(key);
  for (let at = key.length; at < EXPANDED_BYTES; at++) bytes[at] = pi[(bytes[at - 1] + bytes[at - key.length]) & 255];

  // Everything is derived again from the last effective bits, so that no more than those count.
  const kept = Math.ceil(effectiveKeyBits / 8);
  const first = EXPANDED_BYTES - kept;
  bytes[first] = pi[bytes[first] & (255 >>> (8 * kept - effectiveKeyBits))];
  for (let at = first - 1; at >= 0; at--) bytes[at] = pi[bytes[at + 1] ^ bytes[at + kept]];

  const keys = new Uint16Array(EXPANDED_BYTES / 2);
  for (let k = 0; k < keys.length; k++) keys[k] = bytes[2 * k] | (bytes[2 * k + 1] << 8);
  bytes.fill(0);
  return keys;
}

const choose = (mask: number, ones: number, zeros: number): number => zeros ^ (mask & (ones ^ zeros));

/** A mashing round stands before the sixth and the twelfth mixing round. */
const mashesBefore = (k: number): boolean => k === 20 || k === 44;

function encrypt(keys: Uint16Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let a = readLittle(input, at);
    let b = a >>> 16;
    let c = readLittle(input, at + 4);
    let d = c >>> 16;
    for (let k = 0; k < 64; k += 4) {
      if (mashesBefore(k)) {
        a = (a + keys[d & 63]) | 0;
        b = (b + keys[a & 63]) | 0;
        c = (c + keys[b & 63]) | 0;
        d = (d + keys[c & 63]) | 0;
      }
      a = rotateHalf(a + keys[k] + choose(d, c, b), 1);
      b = rotateHalf(b + keys[k + 1] + choose(a, d, c), 2);
      c = rotateHalf(c + keys[k + 2] + choose(b, a, d), 3);
      d = rotateHalf(d + keys[k + 3] + choose(c, b, a), 5);
    }
    writeLittle(output, at, joinHalves(b, a));
    writeLittle(output, at + 4, joinHalves(d, c));
  }
}

function decrypt(keys: Uint16Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let a = readLittle(input, at);
    let b = a >>> 16;
    let c = readLittle(input, at + 4);
    let d = c >>> 16;
    for (let k = 60; k >= 0; k -= 4) {
      d = (rotateHalf(d, 11) - keys[k + 3] - choose(c, b, a)) | 0;
      c = (rotateHalf(c, 13) - keys[k + 2] - choose(b, a, d)) | 0;
      b = (rotateHalf(b, 14) - keys[k + 1] - choose(a, d, c)) | 0;
      a = (rotateHalf(a, 15) - keys[k] - choose(d, c, b)) | 0;
      if (mashesBefore(k)) {
        d = (d - keys[c & 63]) | 0;
        c = (c - keys[b & 63]) | 0;
        b = (b - keys[a & 63]) | 0;
        a = (a - keys[d & 63]) | 0;
      }
    }
    writeLittle(output, at, joinHalves(b, a));
    writeLittle(output, at + 4, joinHalves(d, c));
  }
}

export const rc2: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...RC2,
  technique: 'tables',
  expandKey,
  encrypt,
  decrypt,
});
