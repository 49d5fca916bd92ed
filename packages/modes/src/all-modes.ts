import type { Mode } from '@cipherloom/core';
import { ccmMode } from './aead/ccm.ts';
import { eaxMode } from './aead/eax.ts';
import { gcmMode } from './aead/gcm.ts';
import { gcmSivMode } from './aead/gcm-siv.ts';
import { ocbMode } from './aead/ocb.ts';
import { sivMode } from './aead/siv.ts';
import { cbcMode } from './chained/cbc.ts';
import { cfb1Mode, cfb8Mode, cfbMode } from './chained/cfb.ts';
import { ctrMode } from './chained/ctr.ts';
import { cbcCs1Mode, cbcCs2Mode, cbcCs3Mode } from './chained/cts.ts';
import { ecbMode } from './chained/ecb.ts';
import { ofb8Mode, ofbMode } from './chained/ofb.ts';
import { pcbcMode } from './chained/pcbc.ts';
import { kwMode, kwpMode } from './key-wrap.ts';
import { poly1305Mode } from './stream-ciphers/poly1305.ts';
import { streamMode } from './stream-ciphers/stream.ts';
import { xtsMode } from './xts.ts';

export const allModes: readonly Mode[] = [
  gcmMode,
  ccmMode,
  eaxMode,
  ocbMode,
  // Before SIV, with which its name ends.
  gcmSivMode,
  sivMode,
  poly1305Mode,
  kwMode,
  kwpMode,
  cbcMode,
  ctrMode,
  cfbMode,
  cfb8Mode,
  cfb1Mode,
  ofbMode,
  ofb8Mode,
  pcbcMode,
  cbcCs1Mode,
  cbcCs2Mode,
  cbcCs3Mode,
  xtsMode,
  ecbMode,
  streamMode,
];
