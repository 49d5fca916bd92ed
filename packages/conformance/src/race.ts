export interface RaceOptions {
  /** Timed turns for each contestant. Default: 9. */
  readonly turns?: number;
  /** Length of one turn. Default: 40. */
  readonly turnMilliseconds?: number;
}

const median = (times: number[]): number => times.sort((a, b) => a - b)[times.length >> 1];

/** Nanoseconds per call over one turn. Batches grow, so that reading the clock does not count against a quick call. */
function timeTurn(call: () => unknown, milliseconds: number): number {
  const start = performance.now();
  let calls = 0;
  let elapsed: number;
  do {
    const batch = Math.ceil((calls + 1) / 4);
    for (let done = 0; done < batch; done++) call();
    calls += batch;
    elapsed = performance.now() - start;
  } while (elapsed < milliseconds);
  return (elapsed * 1e6) / calls;
}

/**
 * The median nanoseconds per call of each contestant, after one turn of warm-up.
 * They take turns, so that a busy moment on the machine slows them alike.
 */
export function race<Name extends string>(
  contestants: Readonly<Record<Name, () => unknown>>,
  { turns = 9, turnMilliseconds = 40 }: RaceOptions = {},
): Record<Name, number> {
  const entries = Object.entries<() => unknown>(contestants).map(([name, call]) => ({
    name,
    call,
    times: [] as number[],
  }));
  for (let turn = 0; turn <= turns; turn++) {
    for (const { call, times } of entries) {
      const time = timeTurn(call, turnMilliseconds);
      if (turn > 0) times.push(time);
    }
  }
  const medians = entries.map(({ name, times }) => [name, median(times)]);
  return Object.fromEntries(medians);
}

/** What `race` measures, for one call that must be awaited. */
export async function timeAsync(
  call: () => Promise<unknown>,
  { turns, turnMilliseconds }: Required<RaceOptions>,
): Promise<number> {
  const times: number[] = [];
  while (times.length <= turns) {
    const start = performance.now();
    let calls = 0;
    do {
      await call();
      calls++;
    } while (performance.now() - start < turnMilliseconds);
    times.push(((performance.now() - start) * 1e6) / calls);
  }
  return median(times.slice(1));
}
