// One WebAssembly instance serves every key of a block cipher. A key's schedule is copied in when another ran last.
import { readLittle, writeLittle } from '@cipherloom/provider-js/internal';
import type { AeadExports } from '../aead.ts';
import { bytesOf, type Instance, type Run } from '../instance.ts';

/** See assembly/modes.ts. */
export type Entry = `run${'Ecb' | 'Cbc' | 'Cfb' | 'Cfb8' | 'Xts'}${'Encrypt' | 'Decrypt'}` | 'runCtr' | 'runOfb';

export interface BlockExports extends AeadExports, Record<Entry, Run> {
  runOneBlock(decrypting: number): void;
  runPrepareHash(): void;
  runClear(): void;
  runStartGcm(hashed: number): void;
}

/** `output` has room for `input`, and may be the same bytes. A last block may be partial where the mode allows it. */
export type Transform = (schedule: Uint8Array, input: Uint8Array, output: Uint8Array, iv?: Uint8Array) => void;

export interface Kernel {
  readonly instance: Instance<BlockExports>;
  transform(entry: Entry): Transform;
  oneBlock(schedule: Uint8Array, input: Uint8Array, output: Uint8Array, decrypting: 0 | 1): void;
  /** Loads a schedule, and derives GHASH's key from it. */
  loadForGcm(schedule: Uint8Array): void;
  /** The IV, counter or tweak that follows the last block run. */
  nextIv(): Uint8Array;
  /** Zeroes the schedules, and all of the kernel's memory but its tables. */
  destroy(...schedules: Uint8Array[]): void;
}

/** Up to here, a loop copies faster than a new view can be made. */
const SHORT_COPY = 32;

export function createKernel(instance: Instance<BlockExports>, blockSize: number, tables?: ArrayBufferView): Kernel {
  const { exports, bytes, words, inputAt, workAt, pump } = instance;
  const keysAt: number = exports.KEYS.value;
  const { runOneBlock } = exports;
  if (tables) bytes.set(bytesOf(tables), exports.TABLES.value);
  let loaded: Uint8Array | undefined;
  let loadedForGcm: Uint8Array | undefined;

  function load(schedule: Uint8Array): void {
    if (loaded === schedule) return;
    bytes.set(schedule, keysAt);
    loaded = schedule;
  }

  function loadForGcm(schedule: Uint8Array): void {
    load(schedule);
    if (loadedForGcm === schedule) return;
    exports.runPrepareHash();
    loadedForGcm = schedule;
  }

  function putWords(source: Uint8Array, address: number): void {
    for (let at = 0; at < source.length; at += 4) words[(address + at) >> 2] = readLittle(source, at);
  }

  function takeWords(output: Uint8Array, length: number): void {
    for (let at = 0; at < length; at += 4) writeLittle(output, at, words[(workAt + at) >> 2]);
  }

  function oneBlock(schedule: Uint8Array, input: Uint8Array, output: Uint8Array, decrypting: 0 | 1): void {
    load(schedule);
    putWords(input, workAt);
    runOneBlock(decrypting);
    takeWords(output, blockSize);
  }

  function transform(entry: Entry): Transform {
    const run = exports[entry];
    return (schedule, input, output, iv) => {
      load(schedule);
      if (iv) putWords(iv, inputAt - blockSize);
      const total = input.length;
      if (total > SHORT_COPY || total % 4 !== 0) return pump(run, input, output);
      putWords(input, inputAt);
      run(total);
      takeWords(output, total);
    };
  }

  return {
    instance,
    transform,
    oneBlock,
    loadForGcm,
    nextIv: () => bytes.slice(inputAt - blockSize, inputAt),
    destroy(...schedules) {
      for (const schedule of schedules) schedule.fill(0);
      instance.wipe();
      loaded = undefined;
      loadedForGcm = undefined;
    },
  };
}
