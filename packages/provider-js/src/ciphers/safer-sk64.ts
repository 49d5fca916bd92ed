// SAFER SK-64 (Massey, 1995), with the strengthened key schedule. Broken: a 64-bit key can be searched.
import type { BlockDefinition } from '@cipherloom/core';
import { defineSafer } from '../families/safer/rounds.ts';

export const saferSk64: BlockDefinition = /* @__PURE__ */ defineSafer({
  name: 'SAFER_SK64',
  keySizes: [8],
  defaultRounds: 8,
  strength: 'broken',
  strengthened: true,
});
