// Blowfish (Schneier, 1993). Weak: its blocks are 64 bits.
// The paper stops at 56-byte keys, but the schedule reads up to 72 and real data uses them.
import type { BlockDefinition } from '@cipherloom/core';
import { BLOWFISH } from '@cipherloom/core/ciphers';
import { defineCipher } from '../../define.ts';
import { BACKWARD, blowfishSchedule, FORWARD, runBlowfish } from './schedule.ts';

export const blowfish: BlockDefinition = /* @__PURE__ */ defineCipher({
  ...BLOWFISH,
  technique: 'tables',
  expandKey: blowfishSchedule,
  encrypt: (keys, input, output) => runBlowfish(keys, FORWARD, input, output),
  decrypt: (keys, input, output) => runBlowfish(keys, BACKWARD, input, output),
});
