// Starting a kernel's module, and moving bytes through its memory. See assembly/layout.ts.
import { CipherloomError } from '@cipherloom/core';
import { decode, once } from '@cipherloom/provider-js/internal';

type Address = 'CHUNK' | 'END' | 'INPUT' | 'KEYS' | 'STATE' | 'STATE_BYTES' | 'TABLES' | 'WORK';

export type CommonExports = Record<Address, WebAssembly.Global> & { readonly memory: WebAssembly.Memory };

/** An entry point that takes this many bytes at INPUT, and leaves as many at WORK. */
export type Run = (length: number) => void;

export interface Instance<Exports> {
  readonly exports: Exports;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;
  readonly inputAt: number;
  readonly workAt: number;
  readonly stateAt: number;
  /** Runs all of `input`, a chunk at a time. `output` has room for it, and may be the same bytes. */
  pump(run: Run, input: Uint8Array, output?: Uint8Array): void;
  /** The state of the message under way, in place. */
  readonly state: Uint8Array;
  /** Zeroes all of the memory but the tables. */
  wipe(): void;
}

export const bytesOf = (view: ArrayBufferView): Uint8Array =>
  new Uint8Array(view.buffer, view.byteOffset, view.byteLength);

function wrap<Exports extends CommonExports>(exports: Exports): Instance<Exports> {
  const bytes = new Uint8Array(exports.memory.buffer);
  const [chunk, inputAt, workAt, stateAt]: number[] = [exports.CHUNK, exports.INPUT, exports.WORK, exports.STATE].map(
    (global) => global.value,
  );
  const secrets = bytes.subarray(exports.KEYS.value, exports.END.value);
  const wholeChunk = bytes.subarray(workAt, workAt + chunk);
  return {
    exports,
    bytes,
    words: new Int32Array(bytes.buffer),
    inputAt,
    workAt,
    stateAt,
    pump(run, input, output) {
      const total = input.length;
      for (let from = 0; from < total; from += chunk) {
        const length = Math.min(chunk, total - from);
        bytes.set(total > chunk ? input.subarray(from, from + length) : input, inputAt);
        run(length);
        output?.set(length === chunk ? wholeChunk : bytes.subarray(workAt, workAt + length), from);
      }
    },
    state: bytes.subarray(stateAt, stateAt + exports.STATE_BYTES.value),
    wipe: () => secrets.fill(0),
  };
}

/** The instance's exports, or the reason why there can be none. */
function instantiate(base64: string): WebAssembly.Exports | string {
  if (typeof WebAssembly !== 'object') return 'needs WebAssembly, which this runtime lacks';
  if (bytesOf(Uint16Array.of(1))[0] !== 1) return 'needs a little-endian processor';
  const binary = decode([base64]) as Uint8Array<ArrayBuffer>;
  try {
    return new WebAssembly.Instance(new WebAssembly.Module(binary)).exports;
  } catch (error) {
    if (!WebAssembly.validate(binary)) return 'needs WebAssembly SIMD, which this runtime lacks';
    const { message } = error as Error;
    if (error instanceof RangeError) return `hit a limit of this runtime: ${message}`;
    return `may not start WebAssembly here (a Content Security Policy must allow 'wasm-unsafe-eval'): ${message}`;
  }
}

export interface Lazy<Kernel> {
  unavailable(): string | undefined;
  start(): Kernel;
}

/** Decodes and compiles the module when either method is first called. */
export function lazy<Exports extends CommonExports, Kernel>(
  base64: string,
  create: (instance: Instance<Exports>) => Kernel,
): Lazy<Kernel> {
  const attempt = once(() => instantiate(base64));
  return {
    unavailable() {
      const result = attempt();
      return typeof result === 'string' ? result : undefined;
    },
    start: once(() => {
      const result = attempt();
      if (typeof result === 'string') throw new CipherloomError('UNSUPPORTED', `Provider "wasm" ${result}`);
      return create(wrap(result as Exports));
    }),
  };
}
