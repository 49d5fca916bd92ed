// SAFER+ (Massey, Khachatrian and Kuregian, 1998). Weak: the schedules of its 24- and 32-byte keys have known flaws.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, exactly } from '../../define.ts';
import { registerByte, withParity } from '../../families/safer/register.ts';
import { saferBoxes } from '../../families/safer/tables.ts';
import { decrypt, encrypt } from './rounds.ts';

function expandKey(key: Uint8Array): Uint8Array {
  const { exp } = saferBoxes();
  const register = withParity(key);
  const keys = new Uint8Array(16 * (key.length + 1));
  for (let index = 0; index <= key.length; index++) {
    for (let at = 0; at < 16; at++) {
      const power = exp[(17 * index + at + 18) & 255];
      const bias = index === 0 ? 0 : index <= 16 ? exp[power] : power;
      keys[16 * index + at] = registerByte(register, index + at, index) + bias;
    }
  }
  register.fill(0);
  return keys;
}

export const saferp: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'SAFERP',
  aliases: ['SAFER+', 'SAFERPlus'],
  blockSize: 16,
  keySizes: [16, 24, 32],
  defaultRounds: 8,
  strength: 'weak',
  technique: 'tables',
  allowedRounds: /* @__PURE__ */ exactly((keySize) => keySize / 2),
  expandKey,
  encrypt,
  decrypt,
});
