import type { CipherDefinition, OutputEngine, Session } from '@cipherloom/core';
import { RC4 } from '@cipherloom/core/ciphers';
import * as binaries from '../binaries.generated.ts';
import { type CommonExports, type Instance, lazy, type Run } from '../instance.ts';

/** See assembly/rc4.ts. */
type Kernel = Instance<CommonExports & Record<'runExpandKey' | 'runXor', Run>>;

function engine({ exports, state, pump, wipe }: Kernel, key: Uint8Array): OutputEngine {
  pump(exports.runExpandKey, key);
  const initial = state.slice();

  function xor(from: Uint8Array, input: Uint8Array, output: Uint8Array = new Uint8Array(input.length)): Uint8Array {
    state.set(from);
    pump(exports.runXor, input, output);
    return output;
  }

  function encryptor(): Session {
    const saved = initial.slice();
    return {
      update(chunk) {
        const output = xor(saved, chunk);
        saved.set(state);
        return output;
      },
      final() {
        saved.fill(0);
        return new Uint8Array();
      },
    };
  }

  const encrypt: OutputEngine['encrypt'] = (input, _iv, _aad, output) => xor(initial, input, output);
  return {
    encrypt,
    decrypt: encrypt,
    encryptor,
    destroy() {
      initial.fill(0);
      wipe();
    },
  };
}

export function rc4Definition(): CipherDefinition {
  const { start, unavailable } = lazy(binaries.rc4, (kernel: Kernel) => kernel);
  return { ...RC4, mode: 'STREAM', technique: 'tables', unavailable, create: (key) => engine(start(), key) };
}
