// One WebAssembly instance serves every key of a cipher. A key's schedule is copied in when another ran last.
import { CipherloomError } from '@cipherloom/core';
import { decode, once } from '@cipherloom/provider-js/internal';

/** Each takes a length in whole blocks. See assembly/modes.ts. */
export type Entry = `run${'Ecb' | 'Cbc' | 'Cfb' | 'Xts'}${'Encrypt' | 'Decrypt'}` | 'runCtr' | 'runOfb';

type Address = 'CHUNK' | 'END' | 'INPUT' | 'KEYS' | 'TABLES' | 'WORK';

type Exports = Record<Entry, (length: number) => void> &
  Record<Address, WebAssembly.Global> & { memory: WebAssembly.Memory };

/** `output` has room for `input`, and may be the same bytes. A last block may be partial where the mode allows it. */
export type Transform = (schedule: Uint8Array, input: Uint8Array, output: Uint8Array, iv?: Uint8Array) => void;

export interface Kernel {
  transform(entry: Entry): Transform;
  /** The IV, counter or tweak that follows the last block run. */
  nextIv(): Uint8Array;
  /** Zeroes all of the kernel's memory but its tables. */
  wipe(): void;
}

/** Up to here, a loop copies faster than a new view can be made. */
const SHORT_COPY = 48;

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function wrap(exports: Exports, blockSize: number, tables?: Int32Array): Kernel {
  const memory = new Uint8Array(exports.memory.buffer);
  const [chunk, keysAt, inputAt, workAt]: number[] = [exports.CHUNK, exports.KEYS, exports.INPUT, exports.WORK].map(
    (global) => global.value,
  );
  const secrets = memory.subarray(keysAt, exports.END.value);
  const wholeChunk = memory.subarray(workAt, workAt + chunk);
  if (tables) memory.set(bytesOf(tables), exports.TABLES.value);
  let loaded: Uint8Array | undefined;

  function transform(entry: Entry): Transform {
    const run = exports[entry];
    return (schedule, input, output, iv) => {
      if (loaded !== schedule) {
        memory.set(schedule, keysAt);
        loaded = schedule;
      }
      if (iv) for (let at = 0; at < blockSize; at++) memory[inputAt - blockSize + at] = iv[at];
      const total = input.length;
      for (let from = 0; from < total; from += chunk) {
        const length = Math.min(chunk, total - from);
        memory.set(total > chunk ? input.subarray(from, from + length) : input, inputAt);
        run((length + blockSize - 1) & -blockSize);
        if (length <= SHORT_COPY) for (let at = 0; at < length; at++) output[from + at] = memory[workAt + at];
        else output.set(length === chunk ? wholeChunk : memory.subarray(workAt, workAt + length), from);
      }
    };
  }

  return {
    transform,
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
