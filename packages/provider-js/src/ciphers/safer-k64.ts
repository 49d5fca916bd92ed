// SAFER K-64 (Massey, 1993). Broken: a 64-bit key can be searched, and its key schedule has a known flaw.
import type { BlockDefinition } from '@cipherloom/core';
import { defineSafer } from '../families/safer/rounds.ts';

export const saferK64: BlockDefinition = /* @__PURE__ */ defineSafer({
  name: 'SAFER_K64',
  keySizes: [8],
  defaultRounds: 6,
  strength: 'broken',
  strengthened: false,
});
