// Runs part of a suite in a Node process of its own, for flags or for a clean reading of memory.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const LEGACY_OPENSSL = '--openssl-legacy-provider';

/** `file` is in this folder, reads its argument with `workerInput`, and prints its result as JSON. */
export function runWorker<Result>(file: string, input: unknown, flags: readonly string[] = []): Result {
  const args = [...process.execArgv, ...flags, fileURLToPath(new URL(file, import.meta.url)), JSON.stringify(input)];
  return JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }));
}

export const workerInput = <Input>(): Input => JSON.parse(process.argv[2]);
