// Runs part of a suite in a Node process of its own, for flags or for a clean reading of memory.
import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';

export const LEGACY_OPENSSL = '--openssl-legacy-provider';

function argumentsFor(file: string, input: unknown, flags: readonly string[]): string[] {
  return [...process.execArgv, ...flags, fileURLToPath(new URL(file, import.meta.url)), JSON.stringify(input)];
}

/** `file` is in this folder, reads its argument with `workerInput`, and prints its result as JSON. */
export function runWorker<Result>(file: string, input: unknown, flags: readonly string[] = []): Result {
  return JSON.parse(execFileSync(process.execPath, argumentsFor(file, input, flags), { encoding: 'utf8' }));
}

/** Like `runWorker`, for several that run at once. */
export async function startWorker<Result>(file: string, input: unknown): Promise<Result> {
  const child = spawn(process.execPath, argumentsFor(file, input, []), { stdio: ['ignore', 'pipe', 'inherit'] });
  const [output, [status]] = await Promise.all([text(child.stdout), once(child, 'close')]);
  if (status !== 0) throw new Error(`${file} ended with status ${status}`);
  return JSON.parse(output);
}

export const workerInput = <Input>(): Input => JSON.parse(process.argv[2]);
