import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, posix } from 'node:path';

export function write(path: string, text: string): void {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** How the file `from` imports the file `to`, both given from the same folder. */
export function relativeImport(from: string, to: string): string {
  const path = posix.relative(posix.dirname(from), to);
  return path.startsWith('../') ? path : `./${path}`;
}
