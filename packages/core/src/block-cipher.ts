// The checks and conveniences above a provider's bare engine.
import { infoOf } from './catalog.ts';
import { checkBytes } from './checks.ts';
import type { Decision, Server } from './choice.ts';
import type { BlockCipher, Direction, Disposes } from './cipher.ts';
import { disposable } from './dispose.ts';
import { fail } from './errors.ts';
import type { BlockDefinition, BlockEngine } from './provider.ts';
import { createEngine, type Need } from './selection.ts';

export function createBlockCipher(decision: Decision, givenKey: Uint8Array, need: Need): BlockCipher & Disposes {
  const { provider, offers, longMessages } = decision;
  const info = infoOf([offers[0].definition]);
  const { name, blockSize } = info;
  const key = new Uint8Array(givenKey);
  const start = (server: Server): BlockEngine =>
    createEngine(server.provider, server.offers[0].definition as BlockDefinition, key, need);
  const engine = start(decision);
  let engineForLong: BlockEngine | undefined;
  let destroyed = false;

  function engineFor(direction: Direction, length: number): BlockEngine {
    if (!longMessages || length < (longMessages.from[direction] ?? Number.POSITIVE_INFINITY)) return engine;
    engineForLong ??= start(longMessages);
    return engineForLong;
  }

  function run(direction: Direction, input: Uint8Array, output: Uint8Array): void {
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
    if (direction === 'encrypt') engineFor(direction, length).encryptBlocks(output, output);
    else engineFor(direction, length).decryptBlocks(output, output);
  }

  function runOne(direction: Direction, block: Uint8Array): Uint8Array {
    checkBytes(block, 'The input', 'INVALID_INPUT');
    if (block.length && block.length !== blockSize) {
      fail('INVALID_INPUT', `${name} takes one ${blockSize}-byte block, got ${block.length} bytes: a mode takes more`);
    }
    const output = new Uint8Array(block);
    run(direction, output, output);
    return output;
  }

  return disposable<BlockCipher>({
    ...info,
    provider,
    encrypt: (block) => runOne('encrypt', block),
    decrypt: (block) => runOne('decrypt', block),
    encryptBlocks: (input, output) => run('encrypt', input, output),
    decryptBlocks: (input, output) => run('decrypt', input, output),
    destroy() {
      if (destroyed) return;
      destroyed = true;
      engine.destroy?.();
      engineForLong?.destroy?.();
      key.fill(0);
    },
  });
}
