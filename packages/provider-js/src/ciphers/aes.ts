// AES (FIPS 197). Strong, but this version looks up tables by secret index: prefer a provider with hardware AES.
import type { BlockDefinition } from '@cipherloom/core';
import { AES } from '@cipherloom/core/ciphers';
import { defineRijndael } from '../families/rijndael/rounds.ts';

export const aes: BlockDefinition = /* @__PURE__ */ defineRijndael(AES);
