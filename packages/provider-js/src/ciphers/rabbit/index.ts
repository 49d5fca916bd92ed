// Rabbit (RFC 4503), of the eSTREAM portfolio. Strong, but its 8-byte IV is too short to pick at random for many messages.
// Keys, IVs and keystream are little-endian, as in eSTREAM, LibTomCrypt and CryptoJS. The RFC prints each backwards.
import type { CipherDefinition, CipherEngine } from '@cipherloom/core';
import { finishKeySetup, loadKey, startMessage } from './keystream.ts';

function create(key: Uint8Array): CipherEngine {
  const keyed = finishKeySetup(loadKey(key));

  function wholeMessage(input: Uint8Array, iv: Uint8Array): Uint8Array {
    const session = startMessage(keyed, iv);
    const output = session.update(input);
    session.final();
    return output;
  }

  return {
    encrypt: wholeMessage,
    decrypt: wholeMessage,
    encryptor: (iv) => startMessage(keyed, iv),
    destroy: () => keyed.fill(0),
  };
}

export const rabbit: CipherDefinition = {
  name: 'Rabbit',
  mode: 'STREAM',
  blockSize: 1,
  ivSize: 8,
  ivSizes: [0, 8],
  keySizes: [16],
  defaultRounds: 0,
  strength: 'strong',
  technique: 'table-free',
  allowedRounds: () => [0, 0],
  create,
};
