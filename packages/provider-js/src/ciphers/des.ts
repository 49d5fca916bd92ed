// DES (FIPS 46-3). Broken: its 56-bit keys can be searched.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher } from '../define.ts';
import { decrypt, encrypt } from '../families/des/rounds.ts';
import { desSchedule } from '../families/des/schedule.ts';

export const des: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'DES',
  blockSize: 8,
  keySizes: [8],
  defaultRounds: 16,
  strength: 'broken',
  expandKey: desSchedule,
  encrypt,
  decrypt,
});
