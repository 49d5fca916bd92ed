// Rijndael with 192-bit blocks, as in PHP's mcrypt and .NET. Strong. It is not AES-192, whose number is its key size.
import type { BlockDefinition } from '@cipherloom/core';
import { defineRijndael } from '../families/rijndael/rounds.ts';

export const rijndael192: BlockDefinition = /* @__PURE__ */ defineRijndael({ name: 'Rijndael-192', blockSize: 24 });
