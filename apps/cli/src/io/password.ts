// Passwords come from a file, the environment or a hidden prompt: other users can read a command line.
import { isUtf8 } from 'node:buffer';
import { decodeText, detectTextEncoding } from 'cipherloom/core/bytes';
import { type Command, Option } from 'commander';
import { CommandError, UsageError } from '../errors.ts';
import { note } from '../terminal.ts';
import { nameOfInput } from './input.ts';
import { askHidden } from './prompt.ts';
import { readSecretFile } from './secret-file.ts';

export interface PasswordFlags {
  readonly passwordFile?: string;
  readonly passwordEnv?: string;
}

export interface PasswordRequest {
  /** It is to protect something: a prompt asks twice, and it may not be empty. */
  readonly isNew?: boolean;
  /** What the prompt says. Default: `Password`. */
  readonly label?: string;
  /** What to use when there is no terminal. */
  readonly instead?: string;
}

export const withPasswordFlags = (command: Command): Command =>
  command
    .addOption(new Option('--password-file <file>', 'read the password from this file').conflicts('passwordEnv'))
    .option('--password-env <name>', 'read the password from this environment variable');

export function readVariable(name: string, flag: string): string {
  const value = process.env[name];
  if (value !== undefined) return value;
  // The name is not repeated: it may be the secret itself, given by mistake.
  throw new UsageError(
    `The environment variable that ${flag} names is not set`,
    'Give the name of an exported variable, without a $.',
  );
}

/**
 * For a secret from the environment, an argument or the terminal. Node turns each byte there that is not UTF-8 into
 * U+FFFD, which makes different passwords equal. What was once encrypted in that way must still open.
 */
export function passwordFromText(text: string, where: string, isNew?: boolean): Buffer {
  if (text.includes('\ufffd')) {
    const problem = `${where} is not UTF-8, so some of its characters are lost`;
    if (isNew)
      throw new CommandError(problem, 'Save it in a UTF-8 file, and name that with --password-file or --key-file.');
    note(`Warning: ${problem}. It opens only what cipherloom encrypted in the same way, which needs a new password.`);
    note("For another program's data, put the exact bytes in a file and use --password-file or --key-file.");
  }
  return Buffer.from(text);
}

/** The bytes of a text file as UTF-8 without a BOM. Those of a legacy code page stay as they are. */
function withoutTextMarks(content: Buffer, name: string): Buffer {
  const isUnicode = detectTextEncoding(content) !== 'utf-8' || isUtf8(content);
  return isUnicode ? Buffer.from(decodeText(content, name)) : content;
}

/** The one line of a file, without its line end and the blank lines around it. Its own spaces count. */
async function readSecretLine(path: string): Promise<Buffer> {
  const name = nameOfInput(path);
  const text = withoutTextMarks(await readSecretFile(path, 'password'), name).toString('latin1');
  const lines = text.split(/[\r\n]+/).filter((line) => /[^ \t]/.test(line));
  if (lines.length > 1) throw new CommandError(`${name} has ${lines.length} lines: it must hold the secret alone`);
  return Buffer.from(lines[0] ?? '', 'latin1');
}

async function readPasswordFile(path: string, isNew?: boolean): Promise<Buffer> {
  const password = await readSecretLine(path);
  const name = nameOfInput(path);
  if (!isUtf8(password)) {
    if (isNew) throw new CommandError(`${name} is neither UTF-8 nor UTF-16 text: save it as UTF-8`);
    note(`${name} is neither UTF-8 nor UTF-16 text, so its bytes are the password as they stand.`);
  }
  // Windows' `echo secret > file` leaves such a space.
  if (/^[ \t]|[ \t]$/.test(password.toString('latin1'))) {
    note(`The password in ${name} starts or ends with a space, which counts as part of it.`);
  }
  return password;
}

async function askPassword({ isNew, label = 'Password', instead }: PasswordRequest): Promise<Buffer> {
  const answers = await askHidden(isNew ? [`${label}: `, `${label} again: `] : [`${label}: `]);
  if (!answers) {
    throw new UsageError(
      'A password is needed, and there is no terminal to ask on',
      `Use ${instead ?? '--password-file FILE or --password-env NAME'}.`,
    );
  }
  if (answers.some((answer) => answer !== answers[0])) throw new CommandError('The two passwords differ');
  return passwordFromText(answers[0], 'The password as typed', isNew);
}

function checked(password: Uint8Array, isNew?: boolean): Uint8Array {
  if (password.length > 0) return password;
  if (isNew) throw new CommandError('The password is empty');
  note('The password is empty.');
  return password;
}

/** The password that the flags name, if they name one. Never prompts. */
export async function givenPassword(flags: PasswordFlags, isNew?: boolean): Promise<Uint8Array | undefined> {
  if (flags.passwordFile !== undefined) return checked(await readPasswordFile(flags.passwordFile, isNew), isNew);
  if (flags.passwordEnv === undefined) return undefined;
  const text = readVariable(flags.passwordEnv, '--password-env');
  return checked(passwordFromText(text, `The password in $${flags.passwordEnv}`, isNew), isNew);
}

/** The password that the flags name, or else one typed at the terminal. As UTF-8. */
export async function readPassword(flags: PasswordFlags, request: PasswordRequest = {}): Promise<Uint8Array> {
  return (await givenPassword(flags, request.isNew)) ?? checked(await askPassword(request), request.isNew);
}
