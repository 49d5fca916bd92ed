import type { Provider } from '@cipherloom/core';
import { decryptRounds, eachBlock, encryptRounds, expandKey, roundsFor } from './lea.ts';

export const lea: Provider = {
  name: 'lea',
  blocks: [
    {
      name: 'LEA',
      blockSize: 16,
      keySizes: [16, 24, 32],
      defaultRounds: 24,
      strength: 'strong',
      allowedRounds: (keySize) => [roundsFor(keySize), roundsFor(keySize)],
      create(key) {
        const keys = expandKey(key);
        return {
          encryptBlocks: (input, output) => eachBlock(encryptRounds, keys, input, output),
          decryptBlocks: (input, output) => eachBlock(decryptRounds, keys, input, output),
          destroy: () => keys.fill(0),
        };
      },
    },
  ],
};
