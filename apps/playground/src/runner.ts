// Runs a view's tasks in a worker of its own, so that the page stays responsive.
import type { Answer, Request, Tasks } from './worker/main.ts';
import TaskWorker from './worker/main.ts?worker&inline';
import type { Progress } from './worker/search.ts';

/** A task that has run longer than this is stopped, not waited for, when the next one comes. */
const PATIENCE_MILLISECONDS = 200;

export interface Runner {
  /** Only the latest call settles: one that was overtaken has nothing left to show. */
  run<Name extends keyof Tasks>(
    task: Name,
    ...parameters: Parameters<Tasks[Name]>
  ): Promise<Awaited<ReturnType<Tasks[Name]>>>;
  cancel(): void;
}

/** `onProgress` gets the share of the running task that is done, from 0 to 1. */
export function createRunner(onProgress?: (fraction: number) => void): Runner {
  let worker: Worker | undefined;
  let latest = 0;
  let startedAt: number | undefined;

  function cancel(): void {
    latest++;
    if (startedAt === undefined) return;
    worker?.terminate();
    worker = startedAt = undefined;
  }

  const run: Runner['run'] = (task, ...parameters) =>
    new Promise((resolve, reject) => {
      if (startedAt !== undefined && performance.now() - startedAt > PATIENCE_MILLISECONDS) cancel();
      startedAt = performance.now();
      worker ??= new TaskWorker();
      worker.onmessage = ({ data }: MessageEvent<Answer | Progress>) => {
        if ('fraction' in data) return onProgress?.(data.fraction);
        if (data.id !== latest) return;
        startedAt = undefined;
        if ('error' in data) reject(new Error(data.error));
        else resolve(data.result as never);
      };
      worker.onerror = () => {
        cancel();
        reject(new Error('The browser stopped the background worker.'));
      };
      worker.postMessage({ id: ++latest, task, parameters } satisfies Request);
    });

  return { run, cancel };
}
