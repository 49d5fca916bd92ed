// What -list prints: the ciphers that enc takes, in OpenSSL's spelling and columns.
import { CipherloomError, type Registry } from 'cipherloom/core';

const COLUMNS = 3;
const COLUMN_WIDTH = 26;

const sized = (cipher: string, joiner: string): string[] => [128, 192, 256].map((bits) => `${cipher}${joiner}${bits}`);

const inModes = (stems: string[], modes: string[]): string[] =>
  stems.flatMap((stem) => modes.map((mode) => `${stem}-${mode}`));

const WIDE = ['aes', 'aria', 'camellia'];
const CLASSIC_MODES = ['cbc', 'cfb', 'ecb', 'ofb'];

const OPENSSL_NAMES = [
  ...inModes(
    WIDE.flatMap((cipher) => sized(cipher, '-')),
    [...CLASSIC_MODES, 'cfb1', 'cfb8', 'ctr'],
  ),
  ...WIDE.flatMap((cipher) => sized(cipher, '')),
  ...inModes(sized('aes', ''), ['wrap']),
  ...inModes(sized('id-aes', ''), ['wrap', 'wrap-pad']),
  ...inModes(['bf', 'cast5', 'des', 'des-ede', 'des-ede3', 'idea', 'rc2', 'seed', 'sm4'], CLASSIC_MODES),
  ...inModes(['des', 'des-ede3'], ['cfb1', 'cfb8']),
  ...inModes(['cast', 'desx', 'rc2-40', 'rc2-64'], ['cbc']),
  ...['bf', 'blowfish', 'cast', 'chacha20', 'des', 'des-ede', 'des-ede3', 'des3', 'desx', 'idea'],
  ...['rc2', 'rc2-128', 'rc2-40', 'rc2-64', 'rc4', 'rc4-40', 'seed', 'sm4', 'sm4-ctr'],
];

function isServed(loom: Registry, name: string): boolean {
  try {
    return loom.providersFor(name).length > 0;
  } catch (error) {
    if (error instanceof CipherloomError) return false;
    throw error;
  }
}

export function cipherLines(loom: Registry): string[] {
  const flags = OPENSSL_NAMES.filter((name) => isServed(loom, name))
    .sort()
    .map((name) => `-${name} `.padEnd(COLUMN_WIDTH + 1));
  const lines = ['Supported ciphers:'];
  for (let at = 0; at < flags.length; at += COLUMNS)
    lines.push(
      flags
        .slice(at, at + COLUMNS)
        .join('')
        .trimEnd(),
    );
  return lines;
}
