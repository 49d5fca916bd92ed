// RC5 with 32-bit words (RFC 2040). Weak: its blocks are 64 bits, and 12 rounds fall to 2^44 chosen plaintexts.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, sizesFrom } from '../define.ts';
import { expandRivestKey } from '../families/rivest.ts';
import { readLittle, rotateLeft, rotateRight, writeLittle } from '../support/words.ts';

function encrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let a = (readLittle(input, at) + keys[0]) | 0;
    let b = (readLittle(input, at + 4) + keys[1]) | 0;
    for (let k = 2; k < keys.length; k += 2) {
      a = (rotateLeft(a ^ b, b) + keys[k]) | 0;
      b = (rotateLeft(b ^ a, a) + keys[k + 1]) | 0;
    }
    writeLittle(output, at, a);
    writeLittle(output, at + 4, b);
  }
}

function decrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 8) {
    let a = readLittle(input, at);
    let b = readLittle(input, at + 4);
    for (let k = keys.length - 2; k > 0; k -= 2) {
      b = rotateRight(b - keys[k + 1], a) ^ a;
      a = rotateRight(a - keys[k], b) ^ b;
    }
    writeLittle(output, at, (a - keys[0]) | 0);
    writeLittle(output, at + 4, (b - keys[1]) | 0);
  }
}

export const rc5: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'RC5',
  blockSize: 8,
  keySizes: /* @__PURE__ */ sizesFrom(8, 128),
  defaultRounds: 12,
  strength: 'weak',
  technique: 'table-free',
  allowedRounds: () => [12, 24],
  expandKey: (key, { rounds }) => expandRivestKey(key, 2 * rounds + 2),
  encrypt,
  decrypt,
});
