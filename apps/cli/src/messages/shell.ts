// Command lines for the user to paste into a POSIX shell.
import { isStandardInput } from '../io/input.ts';
import { printable } from '../terminal.ts';

const asEscapes = (text: string): string =>
  [...Buffer.from(text)].map((byte) => `\\x${byte.toString(16).padStart(2, '0')}`).join('');

function quote(word: string): string {
  if (/^[\w@%+:,./-]+$/.test(word)) return word;
  if (printable(word) === word) return `'${word.replaceAll("'", "'\\''")}'`;
  // A terminal must not be sent control characters, and only $'…' can spell them.
  return `$'${word.replace(/[^\w ./-]+/g, asEscapes)}'`;
}

/** The file comes first, where a user can see and change it. */
export function commandLine(command: string, file: string | undefined, ...flags: string[]): string {
  const files = isStandardInput(file) ? [] : [file.startsWith('-') ? `./${file}` : file];
  return ['cipherloom', command, ...files, ...flags].map(quote).join(' ');
}
