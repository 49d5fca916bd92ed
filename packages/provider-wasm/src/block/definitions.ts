import type { BlockDefinition, CipherDefinition } from '@cipherloom/core';
import { bytesOf, type Instance, lazy } from '../instance.ts';
import { type KernelCipher, kernelCiphers } from './ciphers.ts';
import { blockEngine, cipherEngine, ENTRIES, gcmEngine, xtsEngine } from './engines.ts';
import { type BlockExports, createKernel } from './kernel.ts';

function define(cipher: KernelCipher): [BlockDefinition, CipherDefinition[]] {
  const { facts, binary, technique = 'tables', schedule, tables } = cipher;
  const { start, unavailable } = lazy(binary, (instance: Instance<BlockExports>) =>
    createKernel(instance, facts.blockSize, tables?.()),
  );
  const expand = (key: Uint8Array): Uint8Array => bytesOf(schedule(key));
  const common = { ...facts, technique, unavailable };
  const ciphers = Object.keys(ENTRIES).map(
    (mode): CipherDefinition => ({ ...common, mode, create: (key) => cipherEngine(start(), mode, expand(key)) }),
  );
  if (facts.blockSize === 16) {
    ciphers.push(
      { ...common, mode: 'GCM', create: (key, { tagLength = 16 }) => gcmEngine(start(), expand(key), tagLength) },
      {
        ...common,
        mode: 'XTS',
        create: (key) =>
          xtsEngine(start(), expand(key.subarray(0, key.length / 2)), expand(key.subarray(key.length / 2))),
      },
    );
  }
  return [{ ...common, create: (key) => blockEngine(start(), facts.blockSize, expand(key)) }, ciphers];
}

export function blockDefinitions(): { blocks: BlockDefinition[]; ciphers: CipherDefinition[] } {
  const definitions = kernelCiphers.map(define);
  return { blocks: definitions.map(([block]) => block), ciphers: definitions.flatMap(([, ciphers]) => ciphers) };
}
