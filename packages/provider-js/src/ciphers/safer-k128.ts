// SAFER K-128 (Massey, 1994). Weak: its blocks are 64 bits, and its key schedule has a known flaw.
import type { BlockDefinition } from '@cipherloom/core';
import { defineSafer } from '../families/safer/rounds.ts';

export const saferK128: BlockDefinition = /* @__PURE__ */ defineSafer({
  name: 'SAFER_K128',
  keySizes: [16],
  defaultRounds: 10,
  strength: 'weak',
  strengthened: false,
});
