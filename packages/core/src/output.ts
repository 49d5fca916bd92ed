// The caller's own buffer, given as a message's `output`.
import { checkBytes, kindOf } from './checks.ts';
import { fail } from './errors.ts';

export function checkOutput(output: unknown): asserts output is Uint8Array {
  checkBytes(output, 'The output', 'INVALID_INPUT');
  // Another thread could read plaintext there before its tag is verified.
  if (kindOf(output.buffer) === 'sharedarraybuffer') fail('INVALID_INPUT', 'The output must not be in shared memory');
}

/** The result as a view of the start of `output`. One that lies elsewhere is copied there, and wiped. */
export function copyToOutput(result: Uint8Array, output: Uint8Array): Uint8Array {
  const { length } = result;
  const apart = result.buffer !== output.buffer;
  try {
    if (output.length < length) fail('INVALID_INPUT', `The output needs ${length} bytes, got ${output.length}`);
    if (apart || result.byteOffset !== output.byteOffset) output.set(result);
  } finally {
    if (apart) result.fill(0);
  }
  return new Uint8Array(output.buffer, output.byteOffset, length);
}
