import type { Provider } from '@cipherloom/core';
import { xtea } from './ciphers/xtea.ts';

export const js: Provider = {
  name: 'js',
  blocks: [xtea],
};
