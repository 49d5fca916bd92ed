// A message that arrives piece by piece. Others use the kernel in between, so each keeps a copy of its own state.
import { concatBytes } from '@cipherloom/core/bytes';
import type { CommonExports, Instance } from './instance.ts';

/** GHASH and Poly1305 take whole blocks of this size, until the last. */
const BLOCK = 16;

export interface Pieces<Result> {
  update(chunk: Uint8Array): Result;
  /** Runs the last bytes and wipes the copy. The kernel is left in the message's state, ready for the tag. */
  final(): Result;
}

/** Takes over the message that the kernel has just started. `run` gets the kernel in that message's state. */
export function suspend<Result>(
  { state }: Instance<CommonExports>,
  run: (blocks: Uint8Array) => Result,
): Pieces<Result> {
  const saved = state.slice();
  const held = new Uint8Array(BLOCK);
  let heldLength = 0;
  return {
    update(chunk) {
      const data = heldLength > 0 ? concatBytes([held.subarray(0, heldLength), chunk]) : chunk;
      heldLength = data.length % BLOCK;
      const whole = data.length - heldLength;
      held.set(data.subarray(whole));
      state.set(saved);
      const result = run(data.subarray(0, whole));
      saved.set(state);
      if (data !== chunk) data.fill(0);
      return result;
    },
    final() {
      state.set(saved);
      const result = run(held.subarray(0, heldLength));
      saved.fill(0);
      held.fill(0);
      return result;
    },
  };
}
