// Sharing the event loop. It imports no backend, so that a bundle which only yields holds no hash.

type Callback = () => void;

/** From Node's module where there is one, since a test's fake timers replace the global and would never call back. */
function findSetImmediate(): ((callback: Callback) => unknown) | undefined {
  const { process, setImmediate } = globalThis as {
    process?: { getBuiltinModule?(name: string): { setImmediate?(callback: Callback): unknown } | undefined };
    setImmediate?(callback: Callback): unknown;
  };
  return process?.getBuiltinModule?.('node:timers')?.setImmediate ?? setImmediate;
}

const startImmediate = /* @__PURE__ */ findSetImmediate();

function postToSelf(callback: Callback): void {
  const { port1, port2 } = new MessageChannel();
  port1.addEventListener('message', () => {
    port1.close();
    callback();
  });
  port1.start();
  port2.postMessage(0);
}

/** Resolves after the event loop has had a turn. Timers come last: they are slowed to 4 ms, or 1 s in a hidden tab. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (startImmediate) startImmediate(resolve);
    else if (typeof MessageChannel === 'function') postToSelf(resolve);
    else setTimeout(resolve);
  });
}

const SLICE_MS = 8;

let sliceEnd = 0;
let lastInLine: Promise<void> = Promise.resolve();

/**
 * Await this between short pieces of work: it lets timers, I/O and rendering run once the current time slice is spent.
 * All callers share one slice and take turns, so a hundred of them hold the event loop no longer than one.
 */
export function yieldIfDue(): Promise<void> | undefined {
  if (performance.now() < sliceEnd) return undefined;
  lastInLine = lastInLine.then(nextTask).then(() => {
    sliceEnd = performance.now() + SLICE_MS;
  });
  return lastInLine;
}
