// Repeatable test data, and ways to tell whether two results are the same.

/** The same bytes for the same seed, always: the recorded fingerprints depend on it. */
export function filler(length: number, seed: number): Uint8Array {
  const bytes = new Uint8Array(length);
  let state = seed;
  for (let at = 0; at < length; at++) {
    state = (Math.imul(state, 1664525) + 1013904223) | 0;
    bytes[at] = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) >>> 24;
  }
  return bytes;
}

/** 32-bit FNV-1a. It notices mistakes, not forgeries. */
export function fingerprint(bytes: Uint8Array): string {
  let hash = 0x811c9dc5;
  for (let at = 0; at < bytes.length; at++) hash = Math.imul(hash ^ bytes[at], 0x01000193);
  return (hash >>> 0).toString(16).padStart(8, '0');
}

/** How two results differ, or undefined when they do not. */
export function difference(actual: Uint8Array, expected: Uint8Array): string | undefined {
  if (actual.length !== expected.length) return `${actual.length} bytes instead of ${expected.length}`;
  for (let at = 0; at < actual.length; at++) {
    if (actual[at] !== expected[at]) return `first difference at byte ${at} of ${actual.length}`;
  }
  return undefined;
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));
