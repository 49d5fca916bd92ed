import type { MacScheme } from '@cipherloom/core';
import { cbcMacScheme } from './cbc-mac.ts';
import { cmacScheme } from './cmac.ts';
import { poly1305Scheme } from './poly1305.ts';
import { retailMacScheme } from './retail-mac.ts';

// CBC-MAC comes first, since its name ends with CMAC's once hyphens are dropped.
export const allMacs: readonly MacScheme[] = [cbcMacScheme, cmacScheme, retailMacScheme, poly1305Scheme];
