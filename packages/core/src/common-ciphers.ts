// The ciphers that several backends have, with the names that OpenSSL and Java give them.
import type { Strength } from './cipher.ts';
import type { Algorithm, OpenSslName } from './provider.ts';

type Facts = Algorithm & { readonly strength: Strength };

const sizesBetween = (min: number, max: number): number[] =>
  Array.from({ length: max - min + 1 }, (_, index) => min + index);

/** For a cipher whose rounds follow from the size of its key. */
function fixedRounds(roundsFor: (keySize: number) => number): Pick<Algorithm, 'defaultRounds' | 'allowedRounds'> {
  return { defaultRounds: roundsFor(16), allowedRounds: (keySize) => [roundsFor(keySize), roundsFor(keySize)] };
}

/** Such as `aes128`, `aes192` and `aes256`. */
function namesBySize(stem: string, mode?: string): Record<string, OpenSslName> {
  return Object.fromEntries([16, 24, 32].map((keySize) => [`${stem}-${8 * keySize}`, { keySize, mode }]));
}

export const AES: Facts = {
  name: 'AES',
  aliases: ['Rijndael-128'],
  openSslNames: { ...namesBySize('aes', 'cbc'), ...namesBySize('id-aes') },
  blockSize: 16,
  keySizes: [16, 24, 32],
  strength: 'strong',
  ...fixedRounds((keySize) => keySize / 4 + 6),
};

export const ARIA: Facts = {
  name: 'ARIA',
  openSslNames: namesBySize('aria', 'cbc'),
  blockSize: 16,
  keySizes: [16, 24, 32],
  strength: 'strong',
  ...fixedRounds((keySize) => keySize / 4 + 8),
};

export const BLOWFISH: Facts = {
  name: 'Blowfish',
  aliases: ['BF'],
  openSslNames: { bf: { usualKeySize: 16, mode: 'cbc' }, blowfish: { usualKeySize: 16, mode: 'cbc' } },
  blockSize: 8,
  // The paper stops at 56 bytes, but the key schedule reads up to 72 and real data uses them.
  keySizes: sizesBetween(1, 72),
  keySize: 56,
  strength: 'weak',
  ...fixedRounds(() => 16),
};

export const CAMELLIA: Facts = {
  name: 'Camellia',
  openSslNames: namesBySize('camellia', 'cbc'),
  blockSize: 16,
  keySizes: [16, 24, 32],
  strength: 'strong',
  ...fixedRounds((keySize) => (keySize > 16 ? 24 : 18)),
};

export const CAST5: Facts = {
  name: 'CAST5',
  aliases: ['CAST', 'CAST-128'],
  openSslNames: { cast: { mode: 'cbc' } },
  blockSize: 8,
  keySizes: sizesBetween(5, 16),
  strength: 'weak',
  ...fixedRounds((keySize) => (keySize > 10 ? 16 : 12)),
};

export const DES: Facts = {
  name: 'DES',
  openSslNames: { des: { mode: 'cbc' } },
  blockSize: 8,
  keySizes: [8],
  strength: 'broken',
  ...fixedRounds(() => 16),
};

export const DES_EDE: Facts = {
  name: 'DES_EDE',
  aliases: ['3DES', 'DES3', 'DES_EDE3', 'TDES', 'TripleDES'],
  openSslNames: {
    'des-ede': { keySize: 16, mode: 'ecb' },
    'des-ede3': { keySize: 24, mode: 'ecb' },
    des3: { keySize: 24, mode: 'cbc' },
  },
  blockSize: 8,
  keySizes: [16, 24],
  strength: 'weak',
  ...fixedRounds(() => 16),
};

export const DESX: Facts = {
  name: 'DESX',
  openSslNames: { desx: { mode: 'cbc' } },
  blockSize: 8,
  keySizes: [24],
  strength: 'weak',
  ...fixedRounds(() => 16),
};

export const IDEA: Facts = {
  name: 'IDEA',
  openSslNames: { idea: { mode: 'cbc' } },
  blockSize: 8,
  keySizes: [16],
  strength: 'weak',
  ...fixedRounds(() => 8),
};

const rc2Name = (bits: number): OpenSslName => ({ usualKeySize: bits / 8, effectiveKeyBits: bits, mode: 'cbc' });

export const RC2: Facts = {
  name: 'RC2',
  openSslNames: { rc2: rc2Name(128), 'rc2-40': rc2Name(40), 'rc2-64': rc2Name(64), 'rc2-128': rc2Name(128) },
  blockSize: 8,
  keySizes: sizesBetween(1, 128),
  takesEffectiveKeyBits: true,
  strength: 'broken',
  ...fixedRounds(() => 16),
};

export const SEED: Facts = {
  name: 'SEED',
  openSslNames: { seed: { mode: 'cbc' } },
  blockSize: 16,
  keySizes: [16],
  strength: 'strong',
  ...fixedRounds(() => 16),
};

export const SM4: Facts = {
  name: 'SM4',
  openSslNames: { sm4: { mode: 'cbc' } },
  blockSize: 16,
  keySizes: [16],
  strength: 'strong',
  ...fixedRounds(() => 32),
};

export const RC4: Facts = {
  name: 'RC4',
  aliases: ['ARCFOUR'],
  openSslNames: {
    rc4: { usualKeySize: 16 },
    'rc4-40': { usualKeySize: 5 },
    'rc4-64': { usualKeySize: 8 },
    'rc4-128': { usualKeySize: 16 },
  },
  blockSize: 1,
  keySizes: sizesBetween(1, 256),
  ivSize: 0,
  strength: 'broken',
  ...fixedRounds(() => 0),
};

function salsaFamily(name: string, ivSize: number): Facts {
  return { name, blockSize: 1, keySizes: [32], ivSize, strength: 'strong', ...fixedRounds(() => 20) };
}

export const CHACHA20: Facts = {
  ...salsaFamily('ChaCha20', 12),
  // The original's nonce has 8 bytes and RFC 8439's has 12. OpenSSL's IV is a 4-byte counter and then those 12.
  ivSizes: [8, 12, 16],
  openSslNames: { chacha20: { ivSize: 16 } },
};

export const XCHACHA20: Facts = salsaFamily('XChaCha20', 24);

export const SALSA20: Facts = { ...salsaFamily('Salsa20', 8), keySizes: [16, 32] };

export const XSALSA20: Facts = salsaFamily('XSalsa20', 24);

export type Names = Pick<Algorithm, 'name' | 'aliases' | 'openSslNames'>;

/** These names hold for every provider of the cipher, whether it states them or not, and are known without loading one. */
export const COMMON_NAMES: readonly Names[] = [
  AES,
  ARIA,
  BLOWFISH,
  CAMELLIA,
  CAST5,
  CHACHA20,
  DES,
  DES_EDE,
  DESX,
  IDEA,
  RC2,
  RC4,
  SEED,
  SM4,
  { name: 'SAFERP', aliases: ['SAFER+', 'SAFERPlus'] },
];
