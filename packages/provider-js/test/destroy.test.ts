import { expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { blocks } from './setup.ts';

function bothWays(engine, input: Uint8Array): string[] {
  const output = new Uint8Array(input.length);
  return ['encryptBlocks', 'decryptBlocks'].map((direction) => {
    engine[direction](input, output);
    return hex(output);
  });
}

// Engines are called directly, because the registry refuses every call after `destroy`.
it.each(blocks)('$name keeps nothing of its key once destroyed, and spares the shared tables', (definition) => {
  const input = seededBytes(32 * definition.blockSize);
  for (const keySize of [definition.keySizes[0], definition.keySizes.at(-1)]) {
    const [rounds] = definition.allowedRounds(keySize).slice(-1);
    const create = (seed: number) => definition.create(seededBytes(keySize, seed), { rounds });
    const [first, second] = [create(1), create(2)];
    const before = bothWays(first, input);
    expect(bothWays(second, input)).not.toEqual(before);

    first.destroy();
    second.destroy();
    expect(bothWays(first, input)).toEqual(bothWays(second, input));
    expect(bothWays(create(1), input)).toEqual(before);
  }
});
