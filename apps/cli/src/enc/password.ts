// OpenSSL's sources of a password, read by its rules so that the same file gives the same key.
import { closeSync, openSync, readSync } from 'node:fs';
import { aboutFile, CommandError, UsageError } from '../errors.ts';
import { passwordFromText, readPassword, readVariable } from '../io/password.ts';
import { failToOpenSecret, rememberSecretFile } from '../io/secret-file.ts';
import { note } from '../terminal.ts';
import type { EncFlags } from './arguments.ts';

const LINE_FEED = 10;
const LONGEST = { pass: 1023, kfile: 127 };

/** A byte at a time, since the data may follow on the same descriptor. */
function readLine(fd: number, name: string, longest: number): string {
  const line = Buffer.alloc(longest);
  let length = 0;
  try {
    while (length < longest && line[length - 1] !== LINE_FEED && readSync(fd, line, length, 1, null)) length++;
  } catch (error) {
    aboutFile(name)(error as Error);
  }
  if (length === 0) throw new CommandError(`${name} holds no password`);
  // To OpenSSL a password is a C string.
  return line.toString('latin1', 0, length).split(/[\0\n]/)[0];
}

function readFileLine(path: string, longest: number): string {
  let fd: number;
  try {
    fd = openSync(path, 'r');
  } catch (error) {
    failToOpenSecret(error as NodeJS.ErrnoException, path, 'password');
  }
  rememberSecretFile(path);
  try {
    return readLine(fd, path, longest);
  } finally {
    closeSync(fd);
  }
}

function lineToPassword(line: string): Buffer {
  const kept = process.platform === 'win32' ? line.replace(/\r$/, '') : line;
  if (/^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)|\r$/.test(kept)) {
    note('warning: as in OpenSSL, a BOM or carriage return is part of the password. --password-file leaves them out.');
  }
  return Buffer.from(kept, 'latin1');
}

function fromSource(source: string, isNew: boolean): Uint8Array {
  const [, kind, value] = /^(pass|env|file|fd(?=:\d{1,9}$)):(.*)$/s.exec(source === 'stdin' ? 'fd:0' : source) ?? [];
  if (!kind) throw new UsageError('-pass takes pass:PASSWORD, env:NAME, file:PATH, fd:NUMBER or stdin');
  if (kind === 'pass') return passwordFromText(value, 'The password after -pass', isNew);
  if (kind === 'env')
    return passwordFromText(readVariable(value, '-pass env:'), 'The password in the variable after -pass', isNew);
  return lineToPassword(kind === 'file' ? readFileLine(value, LONGEST.pass) : readLine(+value, source, LONGEST.pass));
}

export const namesPassword = (flags: EncFlags): boolean =>
  (flags.k ?? flags.kfile ?? flags.pass ?? flags['password-file'] ?? flags['password-env']) !== undefined;

export async function encPassword(flags: EncFlags): Promise<Uint8Array> {
  const isNew = !flags.decrypt;
  if (flags.k !== undefined) return passwordFromText(flags.k, 'The password after -k', isNew);
  if (flags.kfile !== undefined) return lineToPassword(readFileLine(flags.kfile, LONGEST.kfile).replace(/\r+$/, ''));
  if (flags.pass !== undefined) return fromSource(flags.pass, isNew);
  return readPassword(
    { passwordFile: flags['password-file'], passwordEnv: flags['password-env'] },
    { isNew, instead: '-pass file:PATH or -pass env:NAME' },
  );
}
