// What OpenSSL 3 moved to its legacy provider, as Node spells it.

const inFourModes = (stem: string): string[] => ['cbc', 'cfb', 'ecb', 'ofb'].map((mode) => `${stem}-${mode}`);

export const OLD_CIPHERS: readonly string[] = [
  ...['bf', 'cast5', 'des', 'idea', 'rc2', 'seed'].flatMap(inFourModes),
  ...['bf', 'blowfish', 'cast', 'cast-cbc', 'des', 'des-cfb1', 'des-cfb8', 'desx', 'desx-cbc', 'idea', 'seed'],
  ...['rc2', 'rc2-128', 'rc2-40', 'rc2-40-cbc', 'rc2-64', 'rc2-64-cbc', 'rc4', 'rc4-40'],
];

export const OLD_DIGESTS: readonly string[] = ['RSA-MD4', 'md4', 'md4WithRSAEncryption', 'whirlpool'];

export type OldDigest = 'md4' | 'whirlpool';

/** Spellings that only some Nodes list. */
const ALIASES = {
  'idea-cfb64': 'idea-cfb',
  'idea-ofb64': 'idea-ofb',
  'seed-cfb128': 'seed-cfb',
  'seed-ofb128': 'seed-ofb',
};

const ciphers = new Map([...OLD_CIPHERS.map((name) => [name, name] as const), ...Object.entries(ALIASES)]);
const digests = new Set(OLD_DIGESTS.map((name) => name.toLowerCase()));

/** The listed name, if it is one of the old ciphers. */
export function asOldCipher(name: unknown): string | undefined {
  return typeof name === 'string' ? ciphers.get(name.toLowerCase()) : undefined;
}

export function asOldDigest(name: unknown): OldDigest | undefined {
  const lower = typeof name === 'string' ? name.toLowerCase() : '';
  if (!digests.has(lower)) return undefined;
  return lower === 'whirlpool' ? lower : 'md4';
}
