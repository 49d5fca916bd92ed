// One WebAssembly instance serves every key of a cipher. A key's schedule is copied in when another ran last.
import { CipherloomError } from '@cipherloom/core';
import { decode, once, readLittle, writeLittle } from '@cipherloom/provider-js/internal';

/** See assembly/modes.ts. */
export type Entry = `run${'Ecb' | 'Cbc' | 'Cfb' | 'Cfb8' | 'Xts'}${'Encrypt' | 'Decrypt'}` | 'runCtr' | 'runOfb';

type Address = 'CHUNK' | 'END' | 'INPUT' | 'KEYS' | 'TABLES' | 'WORK';

type Exports = Record<Entry, (length: number) => void> &
  Record<Address, WebAssembly.Global> & { memory: WebAssembly.Memory; runOneBlock(decrypting: number): void };

/** `output` has room for `input`, and may be the same bytes. A last block may be partial where the mode allows it. */
export type Transform = (schedule: Uint8Array, input: Uint8Array, output: Uint8Array, iv?: Uint8Array) => void;

export interface Kernel {
  transform(entry: Entry): Transform;
  oneBlock(schedule: Uint8Array, input: Uint8Array, output: Uint8Array, decrypting: 0 | 1): void;
  /** The IV, counter or tweak that follows the last block run. */
  nextIv(): Uint8Array;
  /** Zeroes all of the kernel's memory but its tables. */
  wipe(): void;
}

/** Up to here, a loop copies faster than a new view can be made. */
const SHORT_COPY = 32;

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function wrap(exports: Exports, blockSize: number, tables?: Int32Array): Kernel {
  const memory = new Uint8Array(exports.memory.buffer);
  const [chunk, keysAt, inputAt, workAt]: number[] = [exports.CHUNK, exports.KEYS, exports.INPUT, exports.WORK].map(
    (global) => global.value,
  );
  const secrets = memory.subarray(keysAt, exports.END.value);
  const wholeChunk = memory.subarray(workAt, workAt + chunk);
  const words = new Int32Array(memory.buffer);
  const { runOneBlock } = exports;
  if (tables) memory.set(bytesOf(tables), exports.TABLES.value);
  let loaded: Uint8Array | undefined;

  function load(schedule: Uint8Array): void {
    if (loaded === schedule) return;
    memory.set(schedule, keysAt);
    loaded = schedule;
  }

  function putWords(bytes: Uint8Array, address: number): void {
    for (let at = 0; at < bytes.length; at += 4) words[(address + at) >> 2] = readLittle(bytes, at);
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
      if (total <= SHORT_COPY && total % 4 === 0) {
        putWords(input, inputAt);
        run(total);
        takeWords(output, total);
        return;
      }
      for (let from = 0; from < total; from += chunk) {
        const length = Math.min(chunk, total - from);
        memory.set(total > chunk ? input.subarray(from, from + length) : input, inputAt);
        run(length);
        output.set(length === chunk ? wholeChunk : memory.subarray(workAt, workAt + length), from);
      }
    };
  }

  return {
    transform,
    oneBlock,
    nextIv: () => memory.slice(inputAt - blockSize, inputAt),
    wipe() {
      secrets.fill(0);
      loaded = undefined;
    },
  };
}

/** The instance's exports, or the reason why there can be none. */
function instantiate(base64: string): Exports | string {
  if (typeof WebAssembly !== 'object') return 'needs WebAssembly, which this runtime lacks';
  if (bytesOf(Uint16Array.of(1))[0] !== 1) return 'needs a little-endian processor';
  const binary = decode([base64]) as Uint8Array<ArrayBuffer>;
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports as Exports;
  } catch (error) {
    if (!WebAssembly.validate(binary)) return 'needs WebAssembly SIMD, which this runtime lacks';
    const { message } = error as Error;
    if (error instanceof RangeError) return `hit a limit of this runtime: ${message}`;
    return `may not start WebAssembly here (a Content Security Policy must allow 'wasm-unsafe-eval'): ${message}`;
  }
}

export interface LazyKernel {
  unavailable(): string | undefined;
  start(): Kernel;
}

export function lazyKernel(base64: string, blockSize: number, tables?: () => Int32Array): LazyKernel {
  const instance = once(() => instantiate(base64));
  return {
    unavailable() {
      const result = instance();
      return typeof result === 'string' ? result : undefined;
    },
    start: once(() => {
      const result = instance();
      if (typeof result === 'string') throw new CipherloomError('UNSUPPORTED', `Provider "wasm" ${result}`);
      return wrap(result, blockSize, tables?.());
    }),
  };
}
