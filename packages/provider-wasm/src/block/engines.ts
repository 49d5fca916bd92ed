// The engines of the provider contract, over a kernel and a key schedule.
import type { BlockEngine, OutputEngine } from '@cipherloom/core';
import { aeadEngine } from '../aead.ts';
import type { Entry, Kernel } from './kernel.ts';

type Call = OutputEngine['encrypt'];

/** Encryption and decryption in each mode that takes one key. */
export const ENTRIES: Readonly<Record<string, readonly [Entry, Entry]>> = {
  ECB: ['runEcbEncrypt', 'runEcbDecrypt'],
  CBC: ['runCbcEncrypt', 'runCbcDecrypt'],
  CFB: ['runCfbEncrypt', 'runCfbDecrypt'],
  CFB8: ['runCfb8Encrypt', 'runCfb8Decrypt'],
  OFB: ['runOfb', 'runOfb'],
  CTR: ['runCtr', 'runCtr'],
};

function callOf(kernel: Kernel, entry: Entry, schedule: Uint8Array): Call {
  const transform = kernel.transform(entry);
  return (input, iv, _aad, output = new Uint8Array(input.length)) => {
    transform(schedule, input, output, iv.length > 0 ? iv : undefined);
    return output;
  };
}

export function blockEngine(kernel: Kernel, blockSize: number, schedule: Uint8Array): BlockEngine {
  const [encrypt, decrypt] = ENTRIES.ECB.map(kernel.transform);
  return {
    encryptBlocks: (input, output) =>
      input.length === blockSize ? kernel.oneBlock(schedule, input, output, 0) : encrypt(schedule, input, output),
    decryptBlocks: (input, output) =>
      input.length === blockSize ? kernel.oneBlock(schedule, input, output, 1) : decrypt(schedule, input, output),
    destroy: () => kernel.destroy(schedule),
  };
}

export function cipherEngine(kernel: Kernel, mode: string, schedule: Uint8Array): OutputEngine {
  const [encrypt, decrypt] = ENTRIES[mode].map((entry) => callOf(kernel, entry, schedule));
  return { encrypt, decrypt, destroy: () => kernel.destroy(schedule) };
}

export function gcmEngine(kernel: Kernel, schedule: Uint8Array, tagLength: number): OutputEngine {
  const { exports, bytes, inputAt, pump } = kernel.instance;
  return aeadEngine(kernel.instance, {
    tagLength,
    loadKey: () => kernel.loadForGcm(schedule),
    start(iv) {
      const hashed = iv.length !== 12;
      if (hashed) {
        exports.runClear();
        pump(exports.runAad, iv);
      } else {
        bytes.set(iv, inputAt);
      }
      exports.runStartGcm(Number(hashed));
    },
    destroy: () => kernel.destroy(schedule),
  });
}

export function xtsEngine(kernel: Kernel, schedule: Uint8Array, tweakSchedule: Uint8Array): OutputEngine {
  const encryptTweak = kernel.transform('runEcbEncrypt');

  function direction(entry: Entry): Call {
    const transform = kernel.transform(entry);

    /** Runs a block in place, under the tweak that comes `skipped` blocks after this one. */
    function runLater(block: Uint8Array, tweak: Uint8Array, skipped: number): void {
      const run = new Uint8Array(16 * skipped + 16);
      run.set(block, 16 * skipped);
      transform(schedule, run, run, tweak);
      block.set(run.subarray(-16));
      run.fill(0);
    }

    return (input, iv, _aad, output = new Uint8Array(input.length)) => {
      const first = new Uint8Array(16);
      encryptTweak(tweakSchedule, iv, first);
      const tail = input.length % 16;
      const regular = tail > 0 ? input.length - tail - 16 : input.length;
      transform(schedule, tail > 0 ? input.subarray(0, regular) : input, output, first);
      first.fill(0);
      if (tail === 0) return output;

      // The last whole block runs twice, trading its first bytes with the tail in between.
      const tweak = kernel.nextIv();
      const skippedFirst = entry === 'runXtsEncrypt' ? 0 : 1;
      const lastWhole = output.subarray(regular, regular + 16);
      lastWhole.set(input.subarray(regular, regular + 16));
      runLater(lastWhole, tweak, skippedFirst);
      for (let at = 0; at < tail; at++) {
        const stolen = lastWhole[at];
        lastWhole[at] = input[regular + 16 + at];
        output[regular + 16 + at] = stolen;
      }
      runLater(lastWhole, tweak, 1 - skippedFirst);
      tweak.fill(0);
      return output;
    };
  }

  return {
    encrypt: direction('runXtsEncrypt'),
    decrypt: direction('runXtsDecrypt'),
    destroy: () => kernel.destroy(schedule, tweakSchedule),
  };
}
