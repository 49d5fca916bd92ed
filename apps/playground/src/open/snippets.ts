// The code and the command that open a file as this page did. Neither is ever given the password.
import type { Recipe } from 'cipherloom';

const STAND_IN = 'message.enc';

/** A name with invisible characters could hide part of a command from the person who pastes it. */
export const nameToShow = (name?: string): string => (name && !/[\p{C}\p{Zl}\p{Zp}]/u.test(name) ? name : STAND_IN);

const shellWord = (word: string): string => (/^[\w./-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);

const literal = (value: unknown): string =>
  typeof value === 'string' && !/\p{Cc}/u.test(value) ? `'${value.replace(/['\\]/g, '\\$&')}'` : JSON.stringify(value);

export function commandFor(recipe: Recipe, file: string): string {
  const path = file.startsWith('-') ? `./${file}` : file;
  return ['npx', 'cipherloom', 'decrypt', path, '--recipe', JSON.stringify(recipe)].map(shellWord).join(' ');
}

export const codeFor = (recipe: Recipe, file: string): string =>
  [
    "import { readFile } from 'node:fs/promises';",
    "import { decrypt } from 'cipherloom';",
    '',
    `const plaintext = await decrypt(await readFile(${literal(file)}), {`,
    ...Object.entries(recipe).map(([key, value]) => `  ${key}: ${literal(value)},`),
    '  password: process.env.PASSWORD,',
    '});',
  ].join('\n');
