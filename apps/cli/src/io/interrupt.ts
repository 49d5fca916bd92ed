// Tidying up when the process ends early.

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP', 'SIGQUIT'] as const;

/**
 * Runs `tidy` if the process exits or is interrupted, and returns a function that runs it now instead.
 * Keep the span short: until then a signal has to wait for the event loop, and so for any key derivation.
 */
export function tidyLater(tidy: () => void): () => void {
  function run(): void {
    process.off('exit', run);
    for (const signal of SIGNALS) process.off(signal, interrupted);
    tidy();
  }
  function interrupted(signal: NodeJS.Signals): void {
    try {
      run();
    } finally {
      // Dying of the signal, unlike any exit code, also stops the shell's loop or script.
      if (process.listenerCount(signal) === 0) process.kill(process.pid, signal);
    }
  }
  process.on('exit', run);
  for (const signal of SIGNALS) process.on(signal, interrupted);
  return run;
}

/** Runs work that tidies up as soon as its signal is aborted. */
export async function interruptibly<Result>(work: (signal: AbortSignal) => Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  const finish = tidyLater(() => controller.abort());
  try {
    return await work(controller.signal);
  } finally {
    finish();
  }
}
