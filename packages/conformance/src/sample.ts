// Repeatable test data, and ways to tell whether two results are the same.
import { CipherloomError } from '@cipherloom/core';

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

/** An error with a cause is no refusal: it stands for an engine that broke. */
export const isRefusal = (error: unknown): boolean => error instanceof CipherloomError && !('cause' in error);

/** With its cause, where the registry keeps a provider's own words. Keys here are throwaways. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.cause instanceof Error ? `${error.message}: ${error.cause.message}` : error.message;
}
