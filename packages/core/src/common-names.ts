// The names that OpenSSL and Java give the common ciphers. They hold for every provider of such a cipher, whether it
// states them or not, and are known without loading one. Any other cipher states its names beside its code.
import type { Algorithm, OpenSslName } from './provider.ts';

export type Names = Pick<Algorithm, 'name' | 'aliases' | 'openSslNames'>;

const CBC: OpenSslName = { mode: 'cbc' };

/** Such as `aes-128`, `aes-192` and `aes-256`. */
function bySize(stem: string, implied?: OpenSslName): Record<string, OpenSslName> {
  return Object.fromEntries([16, 24, 32].map((keySize) => [`${stem}-${8 * keySize}`, { ...implied, keySize }]));
}

const blowfish: OpenSslName = { ...CBC, usualKeySize: 16 };

const rc2 = (bits: number): OpenSslName => ({ ...CBC, usualKeySize: bits / 8, effectiveKeyBits: bits });

const rc4 = (bits: number): OpenSslName => ({ usualKeySize: bits / 8 });

export const COMMON_NAMES: readonly Names[] = [
  { name: 'AES', aliases: ['Rijndael-128'], openSslNames: { ...bySize('aes', CBC), ...bySize('id-aes') } },
  { name: 'ARIA', openSslNames: bySize('aria', CBC) },
  { name: 'Blowfish', aliases: ['BF'], openSslNames: { bf: blowfish, blowfish } },
  { name: 'Camellia', openSslNames: bySize('camellia', CBC) },
  { name: 'CAST5', aliases: ['CAST', 'CAST-128'], openSslNames: { cast: CBC } },
  { name: 'ChaCha20', openSslNames: { chacha20: { ivSize: 16 } } },
  { name: 'DES', openSslNames: { des: CBC } },
  {
    name: 'DES_EDE',
    aliases: ['3DES', 'DES3', 'DES_EDE3', 'TDES', 'TripleDES'],
    openSslNames: {
      'des-ede': { keySize: 16, mode: 'ecb' },
      'des-ede3': { keySize: 24, mode: 'ecb' },
      des3: { ...CBC, keySize: 24 },
    },
  },
  { name: 'DESX', openSslNames: { desx: CBC } },
  { name: 'IDEA', openSslNames: { idea: CBC } },
  { name: 'RC2', openSslNames: { rc2: rc2(128), 'rc2-40': rc2(40), 'rc2-64': rc2(64), 'rc2-128': rc2(128) } },
  {
    name: 'RC4',
    aliases: ['ARCFOUR'],
    openSslNames: { rc4: rc4(128), 'rc4-40': rc4(40), 'rc4-64': rc4(64), 'rc4-128': rc4(128) },
  },
  { name: 'SAFERP', aliases: ['SAFER+', 'SAFERPlus'] },
  { name: 'SEED', openSslNames: { seed: CBC } },
  { name: 'SM4', openSslNames: { sm4: CBC } },
];
