// Triple DES (NIST SP 800-67). A 16-byte key uses its first half again for the third pass. Weak: its blocks are 64 bits.
import type { BlockDefinition } from '@cipherloom/core';
import { DES_EDE } from '@cipherloom/core/ciphers';
import { defineCipher } from '../define.ts';
import { decrypt, encrypt } from '../families/des/rounds.ts';
import { desSchedule } from '../families/des/schedule.ts';

export const desEde: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...DES_EDE,
  technique: 'tables',
  expandKey: desSchedule,
  encrypt,
  decrypt,
});
