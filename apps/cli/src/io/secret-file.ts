// Files that hold a password or a key. They are kept out of messages, and out of the way of the output.
import { existsSync } from 'node:fs';
import { CommandError } from '../errors.ts';
import { inodeOf, isStandardInput, readSmallFile } from './input.ts';

/** Any other name that leads nowhere may be the secret itself, given by mistake. */
const CLEARLY_A_FILE = /\.(?:txt|json|jwks?|key|pub)$/i;

/** Paths by inode. */
const filesRead = new Map<string, string>();

export const secretFiles = (): string[] => [...filesRead.values()];

export function rememberSecretFile(path: string): void {
  if (!isStandardInput(path)) filesRead.set(inodeOf(path), path);
}

/** Throws the error of opening such a file, without a name that may be the secret. */
export function failToOpenSecret(error: NodeJS.ErrnoException, path: string, kind: string): never {
  if (!/^(ENOENT|ENOTDIR|ENAMETOOLONG)$/.test(error.code ?? '') || CLEARLY_A_FILE.test(path)) throw error;
  throw new CommandError(`The ${kind} file does not exist`, `Give the name of a file, not the ${kind} itself.`);
}

export async function readSecretFile(path: string, kind: string): Promise<Buffer> {
  const content = await readSmallFile(path).catch((error) => failToOpenSecret(error, path, kind));
  rememberSecretFile(path);
  return content;
}

/** Not even `--force` replaces one: whatever is under that secret would be lost with it. */
export function checkHoldsNoSecret(path: string): void {
  if (!existsSync(path) || !filesRead.has(inodeOf(path))) return;
  throw new CommandError(`${path} holds the password or key that this command uses`, 'Name another output file.');
}
