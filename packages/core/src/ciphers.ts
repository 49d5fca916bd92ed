// The facts of the ciphers that several backends have. A provider spreads them into its definitions:
// `{ ...AES, mode: 'GCM', create }`. Any other cipher states its own beside its code.
import type { Strength } from './cipher.ts';
import type { Algorithm } from './provider.ts';

type Facts = Algorithm & { readonly strength: Strength };

const sizesBetween = (min: number, max: number): number[] =>
  Array.from({ length: max - min + 1 }, (_, index) => min + index);

/** For a cipher whose rounds follow from the size of its key. */
function fixedRounds(roundsFor: (keySize: number) => number): Pick<Algorithm, 'defaultRounds' | 'allowedRounds'> {
  return { defaultRounds: roundsFor(16), allowedRounds: (keySize) => [roundsFor(keySize), roundsFor(keySize)] };
}

export const AES: Facts = {
  name: 'AES',
  blockSize: 16,
  keySizes: [16, 24, 32],
  strength: 'strong',
  ...fixedRounds((keySize) => keySize / 4 + 6),
};

export const ARIA: Facts = {
  name: 'ARIA',
  blockSize: 16,
  keySizes: [16, 24, 32],
  strength: 'strong',
  ...fixedRounds((keySize) => keySize / 4 + 8),
};

export const BLOWFISH: Facts = {
  name: 'Blowfish',
  blockSize: 8,
  // The paper stops at 56 bytes, but the key schedule reads up to 72 and real data uses them.
  keySizes: sizesBetween(1, 72),
  keySize: 56,
  strength: 'weak',
  ...fixedRounds(() => 16),
};

export const CAMELLIA: Facts = {
  name: 'Camellia',
  blockSize: 16,
  keySizes: [16, 24, 32],
  strength: 'strong',
  ...fixedRounds((keySize) => (keySize > 16 ? 24 : 18)),
};

export const CAST5: Facts = {
  name: 'CAST5',
  blockSize: 8,
  keySizes: sizesBetween(5, 16),
  strength: 'weak',
  ...fixedRounds((keySize) => (keySize > 10 ? 16 : 12)),
};

export const DES: Facts = { name: 'DES', blockSize: 8, keySizes: [8], strength: 'broken', ...fixedRounds(() => 16) };

export const DES_EDE: Facts = {
  name: 'DES_EDE',
  blockSize: 8,
  keySizes: [16, 24],
  strength: 'weak',
  ...fixedRounds(() => 16),
};

export const DESX: Facts = { name: 'DESX', blockSize: 8, keySizes: [24], strength: 'weak', ...fixedRounds(() => 16) };

export const IDEA: Facts = { name: 'IDEA', blockSize: 8, keySizes: [16], strength: 'weak', ...fixedRounds(() => 8) };

export const RC2: Facts = {
  name: 'RC2',
  blockSize: 8,
  keySizes: sizesBetween(1, 128),
  takesEffectiveKeyBits: true,
  strength: 'broken',
  ...fixedRounds(() => 16),
};

export const SEED: Facts = {
  name: 'SEED',
  blockSize: 16,
  keySizes: [16],
  strength: 'strong',
  ...fixedRounds(() => 16),
};

export const SM4: Facts = { name: 'SM4', blockSize: 16, keySizes: [16], strength: 'strong', ...fixedRounds(() => 32) };

export const RC4: Facts = {
  name: 'RC4',
  blockSize: 1,
  keySizes: sizesBetween(1, 256),
  ivSize: 0,
  strength: 'broken',
  ...fixedRounds(() => 0),
};

function salsaFamily(name: string, ivSize: number): Facts {
  return { name, blockSize: 1, keySizes: [32], ivSize, strength: 'strong', ...fixedRounds(() => 20) };
}

/** The original's nonce has 8 bytes and RFC 8439's has 12. OpenSSL's IV is a 4-byte counter and then those 12. */
export const CHACHA20: Facts = { ...salsaFamily('ChaCha20', 12), ivSizes: [8, 12, 16] };

export const XCHACHA20: Facts = salsaFamily('XChaCha20', 24);

export const SALSA20: Facts = { ...salsaFamily('Salsa20', 8), keySizes: [16, 32] };

export const XSALSA20: Facts = salsaFamily('XSalsa20', 24);
