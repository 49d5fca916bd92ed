import type { BlockDefinition, CipherDefinition, Provider } from '@cipherloom/core';
import { type KernelCipher, kernelCiphers } from './ciphers.ts';
import { blockEngine, cipherEngine, ENTRIES, xtsEngine } from './engines.ts';
import { bytesOf, lazyKernel } from './kernel.ts';

function define({ facts, binary, schedule, tables }: KernelCipher): [BlockDefinition, CipherDefinition[]] {
  const { start, unavailable } = lazyKernel(binary, facts.blockSize, tables);
  const expand = (key: Uint8Array): Uint8Array => bytesOf(schedule(key));
  const common = { ...facts, unavailable };
  const ciphers = Object.keys(ENTRIES).map(
    (mode): CipherDefinition => ({ ...common, mode, create: (key) => cipherEngine(start(), mode, expand(key)) }),
  );
  if (facts.blockSize === 16) {
    ciphers.push({
      ...common,
      mode: 'XTS',
      create: (key) =>
        xtsEngine(start(), expand(key.subarray(0, key.length / 2)), expand(key.subarray(key.length / 2))),
    });
  }
  return [{ ...common, create: (key) => blockEngine(start(), facts.blockSize, expand(key)) }, ciphers];
}

function createProvider(): Provider {
  const definitions = kernelCiphers.map(define);
  return {
    name: 'wasm',
    blocks: definitions.map(([block]) => block),
    ciphers: definitions.flatMap(([, ciphers]) => ciphers),
  };
}

/** Classic ciphers in WebAssembly, many blocks at a time. A cipher's module starts when it is first asked for. */
export const wasm: Provider = /* @__PURE__ */ createProvider();
