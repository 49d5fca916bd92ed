// The ciphers an OpenSSL may have. Which ones this one has is found by trying.
import type { Algorithm, EngineOptions } from '@cipherloom/core';
import * as common from '@cipherloom/core/ciphers';

export interface OpenSslCipher {
  readonly facts: Algorithm;
  /** A cipher with ECB is offered as bare blocks too. */
  readonly modes: readonly string[];
  /** OpenSSL's name without the mode, or undefined where it has none for this key. */
  stem(keySize: number, options: EngineOptions): string | undefined;
}

const CLASSIC = ['ECB', 'CBC', 'CFB', 'OFB'];
const NARROW = [...CLASSIC, 'CFB8', 'CFB1'];

const withTables = (facts: Algorithm): Algorithm => ({ ...facts, technique: 'tables' });

const tableFree = (facts: Algorithm): Algorithm => ({ ...facts, technique: 'table-free' });

export const openSslCiphers = (): OpenSslCipher[] => [
  {
    facts: { ...common.AES, technique: 'hardware' },
    modes: [...NARROW, 'CTR', 'GCM', 'GCM-SIV', 'CCM', 'OCB', 'XTS', 'KW', 'KWP'],
    stem: (size) => `aes-${8 * size}`,
  },
  { facts: withTables(common.ARIA), modes: [...NARROW, 'CTR', 'GCM', 'CCM'], stem: (size) => `aria-${8 * size}` },
  { facts: withTables(common.CAMELLIA), modes: [...NARROW, 'CTR'], stem: (size) => `camellia-${8 * size}` },
  { facts: withTables(common.SM4), modes: [...CLASSIC, 'CTR'], stem: () => 'sm4' },
  { facts: withTables(common.SEED), modes: CLASSIC, stem: () => 'seed' },
  { facts: withTables(common.DES), modes: NARROW, stem: () => 'des' },
  { facts: withTables(common.DES_EDE), modes: NARROW, stem: (size) => (size === 16 ? 'des-ede' : 'des-ede3') },
  { facts: withTables(common.DESX), modes: ['CBC'], stem: () => 'desx' },
  { facts: withTables(common.BLOWFISH), modes: CLASSIC, stem: () => 'bf' },
  { facts: withTables(common.CAST5), modes: CLASSIC, stem: () => 'cast5' },
  { facts: common.IDEA, modes: CLASSIC, stem: () => 'idea' },
  {
    facts: withTables(common.RC2),
    modes: CLASSIC,
    // node:crypto cannot set the effective bits: they stay 128 whatever the key's length.
    stem: (size, { effectiveKeyBits = 8 * size }) => (effectiveKeyBits === 128 ? 'rc2' : undefined),
  },
  { facts: tableFree(common.CHACHA20), modes: ['Poly1305', 'STREAM'], stem: () => 'chacha20' },
  { facts: tableFree(common.XCHACHA20), modes: ['Poly1305', 'STREAM'], stem: () => 'chacha20' },
  { facts: withTables(common.RC4), modes: ['STREAM'], stem: () => 'rc4' },
];

export function openSslName(stem: string, mode: string): string {
  if (mode === 'STREAM') return stem;
  // Of OpenSSL's names for the key wraps, only those such as `id-aes128-wrap` are known to every Node.
  if (mode === 'KW') return `id-${stem.replace('-', '')}-wrap`;
  if (mode === 'KWP') return `id-${stem.replace('-', '')}-wrap-pad`;
  return `${stem}-${mode.toLowerCase()}`;
}
