// Each worker thread has its own node:crypto. It inherits `--require`, but not a plain import of the preload, and
// nothing at all if it is given flags of its own. So new workers get the flag added.
import { createRequire } from 'node:module';
import threads, { type WorkerOptions } from 'node:worker_threads';
import { codeOf } from '../node-crypto/wrappers/wrap.ts';
import loader from './loader.cjs';

const REQUIRE_FLAG = /(^|\s)(-r|--require)[= ]+"?cipherloom\/register\b/;

/** A bundle may have no copy of the package beside it. */
function findPreload(): string | undefined {
  try {
    return createRequire(loader.file()).resolve('cipherloom/register');
  } catch {
    return undefined;
  }
}

const inheritsPreload = ({ execArgv, env }: WorkerOptions): boolean =>
  !execArgv && !env && REQUIRE_FLAG.test(`${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS}`);

/** Drops the flags that Node's error lists, each with its value. */
function withoutRefused(flags: readonly string[], { message }: Error): string[] {
  const refused = message.slice(message.indexOf(': ') + 2).split(', ');
  const isRefusedValue = (at: number): boolean => !flags[at].startsWith('-') && refused.includes(flags[at - 1]);
  return flags.filter((flag, at) => !refused.includes(flag) && !isRefusedValue(at));
}

function startWithPreload(start: (options?: WorkerOptions) => object, given?: WorkerOptions): object {
  const options = given ?? {};
  let flags = options.execArgv ?? process.execArgv;
  const preload = inheritsPreload(options) ? undefined : findPreload();
  if (!preload || !Array.isArray(flags) || flags.includes(preload)) return start(given);
  for (;;) {
    try {
      return start({ ...options, execArgv: ['--require', preload, ...flags] });
    } catch (error) {
      if (codeOf(error) !== 'ERR_WORKER_INVALID_EXEC_ARGV') throw error;
      // Flags for the whole process, such as --max-old-space-size, hold in a worker but cannot be given to it.
      const accepted = withoutRefused(flags, error as Error);
      if (options.execArgv || accepted.length === flags.length) return start(given);
      flags = accepted;
    }
  }
}

export function preloadInWorkers(): void {
  threads.Worker = new Proxy(threads.Worker, {
    construct: (Worker, [file, options], subclass) =>
      startWithPreload((changed) => Reflect.construct(Worker, [file, changed], subclass), options),
  });
}
