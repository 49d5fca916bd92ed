// The ciphers an OpenSSL may have. Which ones this one has is found by trying.
import type { Algorithm, EngineOptions, Strength } from '@cipherloom/core';

export interface OpenSslCipher {
  readonly facts: Algorithm;
  /** Modes besides ECB. */
  readonly modes: readonly string[];
  /** OpenSSL's name without the mode, or undefined where it has none for this key. */
  stem(keySize: number, options: EngineOptions): string | undefined;
}

const upTo = (max: number, min = 1): number[] => Array.from({ length: max - min + 1 }, (_, index) => min + index);

function facts(
  name: string,
  blockSize: number,
  keySizes: readonly number[],
  strength: Strength,
  rounds: (keySize: number) => number,
): Algorithm {
  const allowedRounds = (keySize: number): [number, number] => [rounds(keySize), rounds(keySize)];
  return { name, blockSize, keySizes, strength, defaultRounds: rounds(16), allowedRounds };
}

const CLASSIC = ['CBC', 'CFB', 'OFB'];
const NARROW = [...CLASSIC, 'CFB8', 'CFB1'];
const SIZES = [16, 24, 32];

export const blockCiphers = (): OpenSslCipher[] => [
  {
    facts: facts('AES', 16, SIZES, 'strong', (size) => size / 4 + 6),
    modes: [...NARROW, 'CTR', 'GCM', 'CCM', 'OCB', 'XTS'],
    stem: (size) => `aes-${8 * size}`,
  },
  {
    facts: facts('ARIA', 16, SIZES, 'strong', (size) => size / 4 + 8),
    modes: [...NARROW, 'CTR', 'GCM', 'CCM'],
    stem: (size) => `aria-${8 * size}`,
  },
  {
    facts: facts('Camellia', 16, SIZES, 'strong', (size) => (size > 16 ? 24 : 18)),
    modes: [...NARROW, 'CTR'],
    stem: (size) => `camellia-${8 * size}`,
  },
  { facts: facts('SM4', 16, [16], 'strong', () => 32), modes: [...CLASSIC, 'CTR'], stem: () => 'sm4' },
  { facts: facts('SEED', 16, [16], 'strong', () => 16), modes: CLASSIC, stem: () => 'seed' },
  { facts: facts('DES', 8, [8], 'broken', () => 16), modes: NARROW, stem: () => 'des' },
  {
    facts: facts('DES_EDE', 8, [16, 24], 'weak', () => 16),
    modes: NARROW,
    stem: (size) => (size === 16 ? 'des-ede' : 'des-ede3'),
  },
  { facts: { ...facts('Blowfish', 8, upTo(72), 'weak', () => 16), keySize: 56 }, modes: CLASSIC, stem: () => 'bf' },
  {
    facts: facts('CAST5', 8, upTo(16, 5), 'weak', (size) => (size > 10 ? 16 : 12)),
    modes: CLASSIC,
    stem: () => 'cast5',
  },
  { facts: facts('IDEA', 8, [16], 'weak', () => 8), modes: CLASSIC, stem: () => 'idea' },
  {
    facts: { ...facts('RC2', 8, upTo(128), 'broken', () => 16), takesEffectiveKeyBits: true },
    modes: CLASSIC,
    // node:crypto cannot set the effective bits: they stay 128 whatever the key's length.
    stem: (size, { effectiveKeyBits = 8 * size }) => (effectiveKeyBits === 128 ? 'rc2' : undefined),
  },
];

export const streamCiphers = (): OpenSslCipher[] => [
  {
    facts: { ...facts('ChaCha20', 1, [32], 'strong', () => 20), ivSize: 12 },
    modes: ['Poly1305'],
    stem: () => 'chacha20',
  },
  { facts: facts('RC4', 1, upTo(256), 'broken', () => 0), modes: ['STREAM'], stem: () => 'rc4' },
];
