import type { Provider } from '@cipherloom/core';
import { blockDefinitions } from './block/definitions.ts';
import { streamDefinitions } from './stream/definitions.ts';

function createProvider(): Provider {
  const block = blockDefinitions();
  const stream = streamDefinitions();
  return { name: 'wasm', blocks: block.blocks, ciphers: [...block.ciphers, ...stream.ciphers], macs: stream.macs };
}

/** Ciphers in WebAssembly, many blocks at a time. A cipher's module starts when it is first asked for. */
export const wasm: Provider = /* @__PURE__ */ createProvider();
