// ChaCha20 and Salsa20 with their extended-nonce forms, bare and with Poly1305, and Poly1305 alone.
import type { Algorithm, CipherDefinition, MacDefinition, MacEngine, OutputEngine } from '@cipherloom/core';
import { CHACHA20, SALSA20, XCHACHA20, XSALSA20 } from '@cipherloom/core/ciphers';
import { aeadEngine } from '../aead.ts';
import * as binaries from '../binaries.generated.ts';
import { type Lazy, lazy } from '../instance.ts';
import { suspend } from '../pieces.ts';
import { rc4Definition } from './rc4.ts';
import { CHACHA, type Layout, SALSA, type StreamKernel, setWords } from './words.ts';

const TAG_LENGTH = 16;

type CreateEngine = (kernel: StreamKernel, layout: Layout, key: Uint8Array) => OutputEngine;

const bare: CreateEngine = (kernel, layout, key) => {
  function encryptFrom(
    input: Uint8Array,
    iv: Uint8Array,
    block: number,
    output: Uint8Array = new Uint8Array(input.length),
  ): Uint8Array {
    setWords(kernel, layout, key, iv, block);
    kernel.exports.runStart(0);
    kernel.pump(kernel.exports.runXor, input, output);
    return output;
  }
  const encrypt: OutputEngine['encrypt'] = (input, iv, _aad, output) => encryptFrom(input, iv, 0, output);
  return { encrypt, decrypt: encrypt, encryptFrom, destroy: kernel.wipe };
};

const withPoly1305 =
  (entry: 'runStartAead' | 'runStartSecretbox'): CreateEngine =>
  (kernel, layout, key) =>
    aeadEngine(kernel, {
      tagLength: TAG_LENGTH,
      tagFirst: entry === 'runStartSecretbox',
      start(iv) {
        setWords(kernel, layout, key, iv, 0);
        kernel.exports[entry]();
      },
      destroy: kernel.wipe,
    });

function poly1305(kernel: StreamKernel, key: Uint8Array): MacEngine {
  const { bytes, inputAt, workAt, exports } = kernel;
  return {
    start() {
      bytes.set(key, inputAt);
      exports.runStartMac();
      const message = suspend(kernel, (blocks) => kernel.pump(exports.runAad, blocks));
      return {
        update: message.update,
        final() {
          message.final();
          exports.runTag();
          return bytes.slice(workAt, workAt + TAG_LENGTH);
        },
      };
    },
    destroy: kernel.wipe,
  };
}

const definer =
  ({ start, unavailable }: Lazy<StreamKernel>, layout: Layout) =>
  (facts: Algorithm, mode: string, create: CreateEngine): CipherDefinition => ({
    ...facts,
    mode,
    technique: 'table-free',
    unavailable,
    create: (key) => create(start(), layout, key),
  });

export function streamDefinitions(): { ciphers: CipherDefinition[]; macs: MacDefinition[] } {
  const [chachaKernel, salsaKernel] = [binaries.chacha, binaries.salsa].map((binary) =>
    lazy(binary, (kernel: StreamKernel) => kernel),
  );
  const chacha = definer(chachaKernel, CHACHA);
  const salsa = definer(salsaKernel, SALSA);
  return {
    ciphers: [
      chacha(CHACHA20, 'Poly1305', withPoly1305('runStartAead')),
      chacha(XCHACHA20, 'Poly1305', withPoly1305('runStartAead')),
      salsa(XSALSA20, 'Poly1305', withPoly1305('runStartSecretbox')),
      chacha(CHACHA20, 'STREAM', bare),
      chacha(XCHACHA20, 'STREAM', bare),
      salsa({ ...SALSA20, keySizes: [16, 32] }, 'STREAM', bare),
      salsa(XSALSA20, 'STREAM', bare),
      rc4Definition(),
    ],
    macs: [
      {
        name: 'Poly1305',
        technique: 'table-free',
        unavailable: chachaKernel.unavailable,
        create: (key) => poly1305(chachaKernel.start(), key),
      },
    ],
  };
}
