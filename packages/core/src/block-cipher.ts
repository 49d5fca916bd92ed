// The checks and conveniences above a provider's bare engine.
import { infoOf } from './catalog.ts';
import { checkBytes } from './checks.ts';
import type { BlockCipher } from './cipher.ts';
import { fail } from './errors.ts';
import type { BlockDefinition } from './provider.ts';
import { createEngine, type Need } from './selection.ts';

export function createBlockCipher(
  provider: string,
  definition: BlockDefinition,
  givenKey: Uint8Array,
  need: Need,
): BlockCipher {
  const { name, blockSize } = definition;
  const key = new Uint8Array(givenKey);
  const engine = createEngine(provider, definition, key, need);
  let destroyed = false;

  function run(encrypting: boolean, input: Uint8Array, output: Uint8Array): void {
    if (destroyed) fail('INVALID_INPUT', `This ${name} cipher was destroyed: create a new one`);
    checkBytes(input, 'The input', 'INVALID_INPUT');
    const { length } = input;
    if (length % blockSize) fail('INVALID_INPUT', `${name} takes whole ${blockSize}-byte blocks, got ${length} bytes`);
    if (output !== input) {
      checkBytes(output, 'The output', 'INVALID_INPUT');
      if (output.length < length) fail('INVALID_INPUT', `The output needs ${length} bytes, got ${output.length}`);
      // Engines run in place, so moving the input there first makes any overlap harmless.
      if (output.length > length) output = output.subarray(0, length);
      output.set(input);
    }
    if (length === 0) return;
    if (encrypting) engine.encryptBlocks(output, output);
    else engine.decryptBlocks(output, output);
  }

  function runOne(encrypting: boolean, block: Uint8Array): Uint8Array {
    checkBytes(block, 'The input', 'INVALID_INPUT');
    if (block.length && block.length !== blockSize) {
      fail('INVALID_INPUT', `${name} takes one ${blockSize}-byte block, got ${block.length} bytes: a mode takes more`);
    }
    const output = new Uint8Array(block);
    run(encrypting, output, output);
    return output;
  }

  return {
    ...infoOf([definition]),
    provider,
    encrypt: (block) => runOne(true, block),
    decrypt: (block) => runOne(false, block),
    encryptBlocks: (input, output) => run(true, input, output),
    decryptBlocks: (input, output) => run(false, input, output),
    destroy() {
      if (destroyed) return;
      destroyed = true;
      engine.destroy?.();
      key.fill(0);
    },
  };
}
