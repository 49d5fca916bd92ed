// RC6-32/20 (Rivest, Robshaw, Sidney and Yin, 1998), an AES finalist. Strong, with a key of 16 bytes or more.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, sizesFrom } from '../define.ts';
import { expandRivestKey } from '../families/rivest.ts';
import { readLittle, rotateLeft, rotateRight, writeLittle } from '../support/words.ts';

const ROUNDS = 20;
const LAST_PAIR = 2 * ROUNDS + 2;

const scramble = (word: number): number => rotateLeft(Math.imul(word, (word << 1) | 1), 5);

function encrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    let a = readLittle(input, at);
    let b = (readLittle(input, at + 4) + keys[0]) | 0;
    let c = readLittle(input, at + 8);
    let d = (readLittle(input, at + 12) + keys[1]) | 0;
    for (let k = 2; k < LAST_PAIR; k += 2) {
      const t = scramble(b);
      const u = scramble(d);
      const mixed = (rotateLeft(a ^ t, u) + keys[k]) | 0;
      a = b;
      b = (rotateLeft(c ^ u, t) + keys[k + 1]) | 0;
      c = d;
      d = mixed;
    }
    writeLittle(output, at, (a + keys[LAST_PAIR]) | 0);
    writeLittle(output, at + 4, b);
    writeLittle(output, at + 8, (c + keys[LAST_PAIR + 1]) | 0);
    writeLittle(output, at + 12, d);
  }
}

function decrypt(keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  for (let at = 0; at < input.length; at += 16) {
    let a = (readLittle(input, at) - keys[LAST_PAIR]) | 0;
    let b = readLittle(input, at + 4);
    let c = (readLittle(input, at + 8) - keys[LAST_PAIR + 1]) | 0;
    let d = readLittle(input, at + 12);
    for (let k = LAST_PAIR - 2; k > 0; k -= 2) {
      const t = scramble(a);
      const u = scramble(c);
      const unmixed = rotateRight(d - keys[k], u) ^ t;
      d = c;
      c = rotateRight(b - keys[k + 1], t) ^ u;
      b = a;
      a = unmixed;
    }
    writeLittle(output, at, a);
    writeLittle(output, at + 4, (b - keys[0]) | 0);
    writeLittle(output, at + 8, c);
    writeLittle(output, at + 12, (d - keys[1]) | 0);
  }
}

export const rc6: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'RC6',
  blockSize: 16,
  keySizes: /* @__PURE__ */ sizesFrom(8, 128),
  defaultRounds: ROUNDS,
  strength: 'strong',
  technique: 'table-free',
  expandKey: (key) => expandRivestKey(key, LAST_PAIR + 2),
  encrypt,
  decrypt,
});
