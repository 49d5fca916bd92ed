import { getSystemErrorMap } from 'node:util';
import { CommanderError } from 'commander';
import { note, paint, printable } from './terminal.ts';

const FAILURE = 1;
const MISUSE = 2;

/** A failure that the command itself found. Each hint is printed on a line of its own. */
export class CommandError extends Error {
  readonly hints: readonly string[];

  constructor(message: string, ...hints: string[]) {
    super(message);
    this.hints = hints;
  }
}

/** The command line makes no sense. */
export class UsageError extends CommandError {}

/** Codes of CipherloomError that blame the command line or the config, not the data. */
const MISUSE_CODES = ['INVALID_CONFIG', 'UNKNOWN_ALGORITHM'];

/** Where the system's own wording is obscure. */
const PLAIN_WORDS: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'is a folder, not a file',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
};

/** The library's options whose flags are not simply their names with hyphens. */
const FLAG_NAMES: Readonly<Record<string, string>> = {
  'header: false': '--no-header',
  columns: '--column',
  ivColumns: '--iv-column',
  saltColumns: '--salt-column',
  output: '-o',
};

const OPTION =
  /`(charset|columns|force|header|headerLine|iv|ivColumns|output|padding|saltColumns|separator|table|trustPassword)(?:: '?([\w-]+)'?)?`/g;

function asFlag(_: string, name: string, value?: string): string {
  const flag = FLAG_NAMES[name] ?? `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()}`;
  return FLAG_NAMES[`${name}: ${value}`] ?? (value ? `${flag} ${value}` : flag);
}

/** Rewords a library's advice for someone who has flags, not options. */
export const withFlagAdvice = (message: string): string =>
  message.replace(/policy: '(legacy|safe)'/g, '--policy $1').replace(OPTION, asFlag);

/** What to do about an error of the command or of a migration. */
export const hintsOf = (error: Error): string[] => ((error as Partial<CommandError>).hints ?? []).map(withFlagAdvice);

/** For `.catch(aboutFile(path))`: errors from reading or writing an open file do not say which file. */
export const aboutFile =
  (path: string) =>
  (error: NodeJS.ErrnoException): never => {
    if (error.syscall) error.path = path;
    throw error;
  };

function describeCommanderError({ message }: CommanderError): string {
  const oneLine = message.replace(/^error: /, '').replace(/\n(?=\(Did you mean .*\)$)/, ' ');
  // The value of a misspelt option may be a password.
  return oneLine.replace(/^(unknown option '(?:-[^-]|--[^=]*(?==))).*'/s, "$1'");
}

export function describeError(error: NodeJS.ErrnoException): string {
  if (error instanceof CommanderError) return describeCommanderError(error);
  const { code = '', errno = 0, syscall, path, message } = error;
  if (syscall) {
    const reason = PLAIN_WORDS[code] ?? getSystemErrorMap().get(errno)?.[1] ?? code;
    return `${path ?? `Cannot ${syscall}`}: ${reason}`;
  }
  const advice = withFlagAdvice(message);
  return code !== 'POLICY' || advice.includes('--policy ') ? advice : `${advice} (--policy legacy allows everything)`;
}

function adviceOnMisuse({ message }: CommanderError): string {
  const [, isNew = '', name] =
    /unknown option '--(new-)?(password|passphrase|pass|secret|key)(?=['=])/.exec(message) ?? [];
  if (!name) return 'Add --help for options and examples.';
  const flag = `--${isNew}${name === 'key' ? 'key' : 'password'}`;
  return `Other users can read a command line, so secrets do not go there. Use ${flag}-env NAME or ${flag}-file FILE.`;
}

/** Prints an error without a stack trace, and sets the exit code. */
export function reportError(thrown: unknown): void {
  const error: NodeJS.ErrnoException = thrown instanceof Error ? thrown : new Error(String(thrown));
  // Whoever read our output has seen enough.
  if (error.code === 'EPIPE') return;
  if (error instanceof CommanderError && /^commander\.(help|helpDisplayed|version)$/.test(error.code)) {
    process.exitCode = error.exitCode && MISUSE;
    return;
  }
  const misuse =
    error instanceof CommanderError || error instanceof UsageError || MISUSE_CODES.includes(error.code ?? '');
  process.exitCode = misuse ? MISUSE : FAILURE;
  process.stderr.write(`${paint('red', 'error:', process.stderr)} ${printable(describeError(error))}\n`);
  hintsOf(error).forEach(note);
  if (error instanceof CommanderError) note(adviceOnMisuse(error));
}
