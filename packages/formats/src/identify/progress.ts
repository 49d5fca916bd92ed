// Keeps the caller of a long search informed, and lets them stop it.
import type { Known } from './options.ts';

const INTERVAL_MS = 100;

export function checkSignal(signal?: AbortSignal): void {
  if (signal?.aborted) throw signal.reason;
}

/** The result is cheap enough to call for each candidate. It throws once the signal is aborted. */
export function reportProgress({ signal, onProgress }: Known): (tried: number, fraction: number) => void {
  let due = 0;
  return (tried, fraction) => {
    checkSignal(signal);
    if (!onProgress || (fraction < 1 && performance.now() < due)) return;
    due = performance.now() + INTERVAL_MS;
    onProgress({ tried, fraction });
  };
}

/** Stops waiting at once. Work that has started on another thread still runs to its end. */
export function unlessAborted<Result>(work: Result | Promise<Result>, signal?: AbortSignal): Result | Promise<Result> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    const abort = () => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    Promise.resolve(work)
      .then(resolve, reject)
      .finally(() => signal.removeEventListener('abort', abort));
  });
}
