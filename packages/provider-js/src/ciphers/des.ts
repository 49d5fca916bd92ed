// DES (FIPS 46-3). Broken: its 56-bit keys can be searched.
import type { BlockDefinition } from '@cipherloom/core';
import { DES } from '@cipherloom/core/ciphers';
import { defineCipher } from '../define.ts';
import { decrypt, encrypt } from '../families/des/rounds.ts';
import { desSchedule } from '../families/des/schedule.ts';

export const des: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...DES,
  technique: 'tables',
  expandKey: desSchedule,
  encrypt,
  decrypt,
});
