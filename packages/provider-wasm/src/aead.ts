// The engine of an authenticated mode. GCM and both Poly1305 constructions have the same entry points in a kernel.
import type { OutputEngine, Session } from '@cipherloom/core';
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import type { CommonExports, Instance, Run } from './instance.ts';
import { suspend } from './pieces.ts';

export interface AeadExports extends CommonExports, Record<'runAad' | 'runSeal' | 'runOpen', Run> {
  /** Leaves the full tag at WORK. */
  runTag(): void;
}

export interface AeadParts {
  readonly tagLength: number;
  /** As in NaCl's secretbox. Such a message cannot be written piece by piece. */
  readonly tagFirst?: boolean;
  /** Puts back whatever the kernel needs that is not in a message's state. */
  loadKey?(): void;
  start(iv: Uint8Array): void;
  destroy(): void;
}

export function aeadEngine(instance: Instance<AeadExports>, parts: AeadParts): OutputEngine {
  const { pump, bytes, workAt } = instance;
  const { runAad, runSeal, runOpen, runTag } = instance.exports;
  const { tagLength, tagFirst, loadKey, start, destroy } = parts;

  function begin(iv: Uint8Array, aad: Uint8Array): void {
    loadKey?.();
    start(iv);
    pump(runAad, aad);
  }

  /** A view of the kernel's memory. */
  function finish(): Uint8Array {
    runTag();
    return bytes.subarray(workAt, workAt + tagLength);
  }

  function encryptor(iv: Uint8Array, aad: Uint8Array): Session {
    begin(iv, aad);
    const message = suspend(instance, (blocks) => {
      const output = new Uint8Array(blocks.length);
      loadKey?.();
      pump(runSeal, blocks, output);
      return output;
    });
    return { update: message.update, final: () => concatBytes([message.final(), finish()]) };
  }

  return {
    encrypt(input, iv, aad, output = new Uint8Array(input.length + tagLength)) {
      begin(iv, aad);
      pump(runSeal, input, tagFirst ? output.subarray(tagLength) : output);
      output.set(finish(), tagFirst ? 0 : input.length);
      return output;
    },
    decrypt(input, iv, aad, output = new Uint8Array(input.length - tagLength)) {
      const { length } = output;
      begin(iv, aad);
      pump(runOpen, tagFirst ? input.subarray(tagLength) : input.subarray(0, length), output);
      if (equalBytes(finish(), tagFirst ? input.subarray(0, tagLength) : input.subarray(length))) return output;
      output.fill(0);
      return undefined;
    },
    encryptor: tagFirst ? undefined : encryptor,
    destroy,
  };
}
