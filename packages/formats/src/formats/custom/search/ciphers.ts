// The ciphers that hand-written programs use. The costs are estimates from questions that people have asked.
import { type CipherDescription, CipherloomError, type Registry } from '@cipherloom/core';
import type { Settings } from '../../../contract/choices.ts';
import { inModes, inSizes } from '../../../schemes/habits.ts';

export interface CipherChoice {
  readonly cost: number;
  readonly settings: Settings;
  readonly description: CipherDescription;
  readonly keySize: number;
  /** Whether a key of the secret's own length is worth trying too. */
  readonly takesAnyKey: boolean;
}

const NAMED = [
  ...inModes({ 'aes-256': 0, 'aes-128': 0, 'aes-192': 3 }, { cbc: 0, gcm: 0, ctr: 1, ecb: 1, cfb: 3, cfb8: 4, ofb: 4 }),
  ...inModes({ 'des-ede3': 2, des: 3, bf: 3, 'des-ede': 5 }, { cbc: 0, ecb: 1, cfb: 4, cfb8: 5, ofb: 5 }),
  ...inModes(
    { sm4: 5, cast5: 7, seed: 7, rc2: 7, idea: 8, ...inSizes('camellia', 6), ...inSizes('aria', 7) },
    { cbc: 0, ecb: 1 },
  ),
  ...Object.entries({ 'chacha20-poly1305': 3, 'xchacha20-poly1305': 4, 'xsalsa20-poly1305': 3, rc4: 5 }).map(
    ([cipher, cost]) => ({
      cost,
      settings: { cipher },
    }),
  ),
];

const UNNAMED = [
  { cost: 4, settings: { cipher: 'Rijndael-256', mode: 'cbc', keySize: 32 } },
  { cost: 6, settings: { cipher: 'Twofish', mode: 'cbc', keySize: 32 } },
  { cost: 7, settings: { cipher: 'Serpent', mode: 'cbc', keySize: 32 } },
  { cost: 6, settings: { cipher: 'Blowfish', mode: 'cbc', keySize: 32 } },
  { cost: 7, settings: { cipher: 'Blowfish', mode: 'ecb', keySize: 32 } },
];

/** Those that the registry has. */
export function listCiphers(loom: Registry): CipherChoice[] {
  return [...NAMED, ...UNNAMED].flatMap(({ cost, settings }: { cost: number; settings: Settings }) => {
    try {
      const cipher = String(settings.cipher);
      const description = loom.describe(settings.mode ? { cipher, mode: String(settings.mode) } : cipher);
      const keySize = Number(settings.keySize ?? description.keySize);
      return { cost, settings, description, keySize, takesAnyKey: /^(bf|rc4|rc2|cast5)/.test(cipher) };
    } catch (error) {
      if (error instanceof CipherloomError) return [];
      throw error;
    }
  });
}
