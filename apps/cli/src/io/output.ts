// Where a command's result goes: a file that appears whole or not at all, a pipe, a device or the terminal.
import * as fs from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { isatty, WriteStream } from 'node:tty';
import { promisify } from 'node:util';
import { leftoversOf, writeAtomically, writeChunks } from 'cipherloom/migrate/io';
import type { Command } from 'commander';
import { CommandError, UsageError } from '../errors.ts';
import { note } from '../terminal.ts';
import { checkReplacedInput } from './input.ts';
import { interruptibly } from './interrupt.ts';
import { peek } from './peek.ts';
import { checkHoldsNoSecret } from './secret-file.ts';
import { binaryOnTerminal, type Source, writeToPipe, writeToTerminal } from './sinks.ts';

export interface OutputFlags {
  readonly output?: string;
  readonly force?: boolean;
}

export interface OutputOptions {
  /** Replace a file that exists. */
  readonly force?: boolean;
  /** Stay at mode 600 even in place of a file that others could read. */
  readonly secret?: boolean;
  /** Known not to be text, so that a terminal is refused before any work is done. */
  readonly binary?: boolean;
}

export interface Output {
  /** For messages. */
  readonly name: string;
  readonly isTerminal: boolean;
  /** Only a regular file can be taken back after a failure. */
  readonly isFile: boolean;
  /** A chunk is done with before the next is asked for. */
  write(source: Source): Promise<void>;
}

const STANDARD_OUTPUT = /^(?:-|\/dev\/stdout|\/(?:dev|proc\/\w+)\/fd\/1)$/;
const OPEN_DESCRIPTOR = /^\/(?:dev\/stderr|(?:dev|proc\/\w+)\/fd\/\d+)$/;

const alreadyExists = (path: string): CommandError =>
  new CommandError(`${path} already exists`, 'Add --force to replace it.');

export const withOutputFlags = (command: Command, usually = 'standard output'): Command =>
  command
    .option('-o, --output <file>', `write to this file, or - for standard output (default: ${usually})`)
    .option('-f, --force', 'replace the output file if it exists');

/** Follows links, even to a file that is not there yet, so that the file is replaced and not the link. */
function followLinks(path: string): string {
  if (STANDARD_OUTPUT.test(path) || OPEN_DESCRIPTOR.test(path)) return path;
  const folder = fs.realpathSync.native(dirname(path));
  const isLink = fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? followLinks(resolve(folder, fs.readlinkSync(path))) : join(folder, basename(path));
}

function standardOutput(): Output {
  const stats = fs.fstatSync(1);
  const isTerminal = isatty(1);
  const write = (source: Source) => {
    if (isTerminal) return writeToTerminal(process.stdout, source);
    return stats.isFile() || stats.isCharacterDevice() ? writeChunks(1, source) : writeToPipe(process.stdout, source);
  };
  return { name: 'standard output', isTerminal, isFile: false, write };
}

function device(name: string): Output {
  async function write(source: Source): Promise<void> {
    const fd = await promisify(fs.open)(name, fs.constants.O_WRONLY | fs.constants.O_APPEND);
    if (isatty(fd)) return writeToTerminal(new WriteStream(fd), source);
    await writeChunks(fd, source).finally(() => fs.closeSync(fd));
  }
  return { name, isTerminal: name === '/dev/tty', isFile: false, write };
}

function regularFile(name: string, target: string, existing: fs.Stats | undefined, options: OutputOptions): Output {
  for (const leftover of leftoversOf([target])) {
    note(`Warning: a run that was killed, or is still going, left ${leftover}. It may hold plaintext: delete it.`);
  }
  async function write(source: Source): Promise<void> {
    const verify = () => checkReplacedInput(name, existing);
    await interruptibly((signal) => writeAtomically(target, source, { ...options, verify, signal })).catch((error) => {
      if (error.path === target) error.path = name;
      throw error;
    });
  }
  return { name, isTerminal: false, isFile: true, write };
}

function choose(path: string, options: OutputOptions): Output {
  if (path === '') throw new UsageError('The name of the output file is empty');
  if (STANDARD_OUTPUT.test(path)) return standardOutput();
  const existing = fs.statSync(path, { throwIfNoEntry: false });
  if (existing?.isDirectory() || path.endsWith('/')) throw new CommandError(`${path}: is a folder, not a file`);
  const target = followLinks(path);
  if (STANDARD_OUTPUT.test(target)) return standardOutput();
  if (OPEN_DESCRIPTOR.test(target)) return device(path);
  const holdsData = existing
    ? existing.isFile() || existing.isBlockDevice()
    : fs.lstatSync(path, { throwIfNoEntry: false });
  if (holdsData && !options.force) throw alreadyExists(path);
  if (existing) fs.accessSync(path, fs.constants.W_OK);
  if (existing && !existing.isFile()) return device(path);
  fs.accessSync(dirname(target), fs.constants.W_OK);
  return regularFile(path, target, existing, options);
}

/** Checks at once, before any prompt, that the place can be written. Nothing is created until `write`. */
export function prepareOutput(path = '-', options: OutputOptions = {}): Output {
  const output = choose(path, options);
  if (options.binary && output.isTerminal) throw binaryOnTerminal();

  function nameTheOutput(error: NodeJS.ErrnoException): never {
    if (error.code === 'EEXIST') throw alreadyExists(output.name);
    if (error.syscall && !error.path) error.path = output.name;
    throw error;
  }

  async function write(source: Source): Promise<void> {
    if (output.isFile) checkHoldsNoSecret(path);
    // The first chunk waits for the key derivation, which Ctrl-C can cut short only while there is nothing to tidy.
    const { chunks } = await peek(source, 1);
    try {
      await output.write(chunks).catch(nameTheOutput);
    } finally {
      await chunks[Symbol.asyncIterator]().return?.();
    }
  }
  return { ...output, write };
}
