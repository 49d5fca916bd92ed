// Rijndael with 256-bit blocks, as in PHP's mcrypt and .NET. Strong. It is not AES-256, whose number is its key size.
import type { BlockDefinition } from '@cipherloom/core';
import { defineRijndael } from '../families/rijndael/rounds.ts';

export const rijndael256: BlockDefinition = /* @__PURE__ */ defineRijndael({ name: 'Rijndael-256', blockSize: 32 });
