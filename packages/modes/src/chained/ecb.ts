// ECB (NIST SP 800-38A). Equal blocks encrypt alike, so it is for opening old data only.
import type { BlockCipher, BlockEngine, CipherEngine, FullCipher, Mode, ModeOptions } from '@cipherloom/core';
import { standalone } from '../frame/standalone.ts';
import { chainedMode } from './chain.ts';

function compose([block]: readonly BlockEngine[]): CipherEngine {
  const through = (method: 'encryptBlocks' | 'decryptBlocks') => (input: Uint8Array) => {
    const output = new Uint8Array(input.length);
    block[method](input, output);
    return output;
  };
  return { encrypt: through('encryptBlocks'), decrypt: through('decryptBlocks') };
}

export const ecbMode: Mode = /* @__PURE__ */ chainedMode(
  'ECB',
  { anyLength: false, advance: (iv) => iv },
  compose,
  false,
);

export const ecb = (block: BlockCipher, options?: Pick<ModeOptions, 'padding'>): FullCipher =>
  standalone(ecbMode, [block], options);
