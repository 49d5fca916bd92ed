import { js } from '@cipherloom/provider-js';
import { createLoom } from 'cipherloom';
import { afterEach, expect, it, vi } from 'vitest';

afterEach(() => vi.unstubAllGlobals());

it('names SIMD where the engine rejects the module, and fails when pinned', async () => {
  class Module {
    constructor() {
      throw new Error('invalid value type');
    }
  }
  vi.resetModules();
  const { wasm } = await import('../src/index.ts');
  vi.stubGlobal('WebAssembly', { Module, validate: () => false });
  const loom = createLoom({ providers: [wasm, js] });
  const spec = { cipher: 'Twofish', mode: 'CTR' };
  expect(loom.cipher(spec, new Uint8Array(16)).provider).toBe('js');
  expect(() => loom.cipher(spec, new Uint8Array(16), { provider: 'wasm' })).toThrow(/wasm needs WebAssembly SIMD/);
});

it('blames no policy where the runtime has no memory for an instance', async () => {
  vi.resetModules();
  const { wasm } = await import('../src/index.ts');
  vi.spyOn(WebAssembly, 'Instance').mockImplementationOnce(
    class {
      constructor() {
        throw new RangeError('Out of memory');
      }
    },
  );
  const { provider, providers } = createLoom({ providers: [wasm, js] }).explain('bf-cbc');
  expect([provider, providers[0].reason]).toEqual(['js', 'hit a limit of this runtime: Out of memory']);
});
