// A file or a pipe, as a stream of chunks.
import { fstatSync, open, type Stats, statSync } from 'node:fs';
import { isatty } from 'node:tty';
import { promisify } from 'node:util';
import { readChunks, releasing } from 'cipherloom/migrate/io';
import { CommandError, UsageError } from '../errors.ts';

/** A chunk is valid only until the next is asked for: copy what you keep. */
export type Chunks = AsyncIterable<Uint8Array>;

export interface Input {
  /** For messages. */
  readonly name: string;
  /** Known for a regular file. */
  readonly size?: number;
  readonly isTerminal: boolean;
  /** Can be read once. The file is closed at the end, or when the reader stops. Fails if the file changed meanwhile. */
  readonly chunks: Chunks;
}

const SMALL_FILE_MIB = 1;

let standardInputTaken = false;
/** As they were when they were opened. */
const filesRead: Stats[] = [];

export const isStandardInput = (path?: string): path is '-' | '/dev/stdin' | undefined =>
  path === undefined || path === '-' || path === '/dev/stdin';

export const nameOfInput = (path?: string): string => (isStandardInput(path) ? 'standard input' : path);

/** The same under each name that a file has. */
export function inodeOf(path: string): string {
  const { dev, ino } = statSync(path, { bigint: true });
  return `${dev}:${ino}`;
}

/** With `>> FILE` the reading would never end, and with `> FILE` the shell has already emptied it. */
function isStandardOutput(fd: number): boolean {
  const [input, output] = [fd, 1].map((each) => fstatSync(each, { bigint: true }));
  return input.isFile() && input.ino === output.ino && input.dev === output.dev;
}

/** Opens a file at once, so that a wrong name fails before any prompt. No path, or `-`, is standard input. */
export async function openInput(path?: string): Promise<Input> {
  const name = nameOfInput(path);
  if (isStandardInput(path)) {
    if (standardInputTaken) throw new UsageError('Standard input can supply only one thing: name a file for the other');
    standardInputTaken = true;
  }
  const fd = isStandardInput(path) ? 0 : await promisify(open)(path, 'r');
  const stats = fstatSync(fd);
  if (stats.isDirectory()) throw new CommandError(`${name}: is a folder, not a file`);
  if (isStandardOutput(fd)) {
    throw new CommandError(`${name} is also standard output`, 'To replace a file, use -o with --force.');
  }
  const size = stats.isFile() ? stats.size : undefined;
  if (stats.isFile()) filesRead.push(stats);
  const chunks = fd === 0 && size === undefined ? releasing(process.stdin) : readChunks(fd, name, stats);
  return { name, size, isTerminal: isatty(fd), chunks };
}

/** For an output that replaces `existing`. If that is also the input, whatever was written to it since would be lost. */
export function checkReplacedInput(path: string, existing?: Stats): void {
  const before = filesRead.find(({ dev, ino }) => dev === existing?.dev && ino === existing.ino);
  if (!before) return;
  const now = statSync(path, { throwIfNoEntry: false });
  if (now?.ino === before.ino && now.size === before.size && now.mtimeMs === before.mtimeMs) return;
  throw new CommandError(`${path} changed while it was being read, so it was not replaced`);
}

/** Undefined as soon as there are more bytes than the limit. */
export async function collectUpTo(chunks: Chunks, limit: number): Promise<Buffer | undefined> {
  const parts: Buffer[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    length += chunk.length;
    if (length > limit) return undefined;
    parts.push(Buffer.from(chunk));
  }
  return Buffer.concat(parts);
}

/** The whole of a file that holds a password, a key or a recipe. */
export async function readSmallFile(path?: string): Promise<Buffer> {
  const { name, chunks } = await openInput(path);
  const content = await collectUpTo(chunks, SMALL_FILE_MIB << 20);
  if (content) return content;
  throw new CommandError(`${name} is over ${SMALL_FILE_MIB} MiB, too large for a password, key or recipe`);
}
