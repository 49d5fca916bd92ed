// SAFER SK-128 (Massey, 1995), with the strengthened key schedule. Weak: its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { defineSafer } from '../families/safer/rounds.ts';

export const saferSk128: BlockDefinition = /* @__PURE__ */ defineSafer({
  name: 'SAFER_SK128',
  keySizes: [16],
  defaultRounds: 10,
  strength: 'weak',
  strengthened: true,
});
