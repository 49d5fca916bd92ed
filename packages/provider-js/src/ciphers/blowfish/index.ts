// Blowfish (Schneier, 1993). Weak: its blocks are 64 bits.
// The paper stops at 56-byte keys, but the schedule reads up to 72 and real data uses them.
import type { BlockDefinition } from '@cipherloom/core';
import { defineCipher, sizesFrom } from '../../define.ts';
import { BACKWARD, blowfishSchedule, FORWARD, runBlowfish } from './schedule.ts';

export const blowfish: BlockDefinition = /* @__PURE__ */ defineCipher({
  name: 'Blowfish',
  blockSize: 8,
  keySizes: /* @__PURE__ */ sizesFrom(1, 72),
  keySize: 56,
  defaultRounds: 16,
  strength: 'weak',
  expandKey: blowfishSchedule,
  encrypt: (keys, input, output) => runBlowfish(keys, FORWARD, input, output),
  decrypt: (keys, input, output) => runBlowfish(keys, BACKWARD, input, output),
});
