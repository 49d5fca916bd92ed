// Wraps a definition so that every call, whichever check makes it, is also held to the engine contract:
// it runs again on a twin engine with other placements in memory, and must give the same bytes.
import type {
  AsyncCipherEngine,
  BlockDefinition,
  BlockEngine,
  CipherDefinition,
  EngineOptions,
  OutputEngine,
} from '@cipherloom/core';
import { isBytes } from '@cipherloom/core/bytes';
import { difference } from './sample.ts';

/** Records a fault when `problem` is set. It never throws, so that no mode can mistake it for a bad message. */
export type Complain = (check: string, problem: string | false | undefined) => void;

type Arguments = [input: Uint8Array, iv: Uint8Array, aad: Uint8Array];
type Answer = Uint8Array | undefined;
type Call = (engine: OutputEngine, given: Arguments, output?: Uint8Array) => Answer;

const FENCE = 0xa5;
const MARGIN = 32;

/** A copy between fence bytes, at an offset that varies with the content and is never a multiple of 8. */
export function unaligned(bytes: Uint8Array): Uint8Array {
  const offset = MARGIN + 1 + ((bytes[0] ?? 0) % 7);
  const view = new Uint8Array(offset + bytes.length + MARGIN).fill(FENCE).subarray(offset, offset + bytes.length);
  view.set(bytes);
  return view;
}

/** Whether anything but `filler` lies around a view. */
function surroundedByOther({ buffer, byteOffset, length }: Uint8Array, filler: number): boolean {
  const sides = [new Uint8Array(buffer, 0, byteOffset), new Uint8Array(buffer, byteOffset + length)];
  return sides.some((side) => side.some((byte) => byte !== filler));
}

const fenceBroken = (view: Uint8Array): boolean => surroundedByOther(view, FENCE);

function createTwins<Engine extends { destroy?(): void }>(
  definition: { create(key: Uint8Array, options: EngineOptions): Engine },
  key: Uint8Array,
  options: EngineOptions,
  complain: Complain,
): { engine: Engine; twin: Engine; destroy(): void } {
  const copy = new Uint8Array(key);
  const engine = definition.create(copy, options);
  const twin = definition.create(unaligned(key), options);
  complain('untouched inputs', difference(copy, key) && 'create changed the key, which other engines share');
  const destroy = (): void => {
    engine.destroy?.();
    twin.destroy?.();
  };
  return { engine, twin, destroy };
}

export function watchBlocks(definition: BlockDefinition, complain: Complain): BlockDefinition['create'] {
  return (key, options) => {
    const { engine, twin, destroy } = createTwins<BlockEngine>(definition, key, options, complain);
    const watched = (method: 'encryptBlocks' | 'decryptBlocks') => (input: Uint8Array, output: Uint8Array) => {
      const call = `${method} of ${input.length} bytes`;
      const source = new Uint8Array(input);
      const result = new Uint8Array(input.length).fill(FENCE);
      engine[method](source, result);
      complain('untouched inputs', difference(source, input) && `${call} changed its input`);

      const shifted = unaligned(result).fill(0);
      twin[method](unaligned(input), shifted);
      complain('unaligned views', difference(shifted, result) && `${call} gives other bytes at an odd offset`);
      complain('unaligned views', fenceBroken(shifted) && `${call} wrote outside its output`);

      // Two views of the same bytes, since `input === output` does not tell.
      source.set(input);
      engine[method](source, source.subarray(0));
      complain('in-place use', difference(source, result) && `${call} gives other bytes in place`);
      output.set(result);
    };
    return { encryptBlocks: watched('encryptBlocks'), decryptBlocks: watched('decryptBlocks'), destroy };
  };
}

/** Prepares the arguments of one call for both twins, and judges what they return. */
function createCallWatcher(complain: Complain) {
  let earlier: [result: Uint8Array, copy: Uint8Array] | undefined;
  return (method: string, given: Arguments) => {
    const call = `${method} of ${given[0].length} bytes`;
    const aligned = given.map((bytes) => new Uint8Array(bytes)) as Arguments;
    const shifted = given.map(unaligned) as Arguments;
    function judge(result: Answer, twinResult: Answer): Answer {
      for (const [index, name] of ['input', 'IV', 'AAD'].entries()) {
        complain('untouched inputs', difference(aligned[index], given[index]) && `${call} changed its ${name}`);
        complain('unaligned views', fenceBroken(shifted[index]) && `${call} wrote outside its ${name}`);
      }
      const differs = result && twinResult ? difference(twinResult, result) : result !== twinResult;
      complain('unaligned views', differs && `${call} gives another result at an odd offset`);
      if (result === undefined) return undefined;
      if (!isBytes(result)) throw new Error(`${call} did not return a Uint8Array`);
      const { name } = result.constructor;
      complain('fresh output', name !== 'Uint8Array' && `${call} returned a ${name}, not a plain Uint8Array`);
      const aliased = result.length > 0 && aligned.some(({ buffer }) => buffer === result.buffer);
      complain('fresh output', aliased && `${call} returned the memory of an argument`);
      complain('fresh output', surroundedByOther(result, 0) && `${call} returned a view whose buffer holds other data`);
      complain('fresh output', earlier && difference(...earlier) && `${call} overwrote an earlier result`);
      earlier = [result, new Uint8Array(result)];
      return new Uint8Array(result);
    }
    return { aligned, shifted, judge };
  };
}

export function watchCipher(definition: CipherDefinition, complain: Complain): CipherDefinition['create'] {
  return (key, options) => {
    const { engine, twin, destroy } = createTwins<OutputEngine>(definition, key, options, complain);
    const watchCall = createCallWatcher(complain);
    const ignoresOutput = new Set<string>();

    /** An engine need not use the caller's buffer. One that does must fill exactly it, in place too where that can occur. */
    function runIntoOutput(method: string, call: Call, [input, iv, aad]: Arguments, expected: Uint8Array): void {
      const what = `${method} of ${input.length} bytes`;
      for (const inPlace of options.tagLength ? [false] : [false, true]) {
        if (ignoresOutput.has(method)) return;
        const output = inPlace ? unaligned(input) : unaligned(expected).fill(FENCE);
        const result = call(twin, [inPlace ? output.subarray(0) : input, iv, aad], output);
        if (result !== output) ignoresOutput.add(method);
        const differs = !result || difference(result, expected);
        complain(inPlace ? 'in-place use' : 'given output', differs && `${what} gives other bytes into a given output`);
        complain('given output', fenceBroken(output) && `${what} wrote outside its output`);
      }
    }

    function run(method: string, given: Arguments, call: Call): Answer {
      const { aligned, shifted, judge } = watchCall(method, given);
      const result = judge(call(engine, aligned), call(twin, shifted));
      if (result?.length) runIntoOutput(method, call, given, result);
      return result;
    }

    const whole = (method: 'encrypt' | 'decrypt', given: Arguments): Answer =>
      run(method, given, (target, placed, output) => target[method](...placed, output));
    const encryptFrom: OutputEngine['encryptFrom'] = (input, iv, block) =>
      run('encryptFrom', [input, iv, new Uint8Array()], (target, [placed, placedIv], output) =>
        target.encryptFrom?.(placed, placedIv, block, output),
      ) as Uint8Array;
    return {
      encrypt: (input, iv, aad) => whole('encrypt', [input, iv, aad]) as Uint8Array,
      decrypt: (input, iv, aad) => whole('decrypt', [input, iv, aad]),
      encryptFrom: engine.encryptFrom && encryptFrom,
      encryptor: engine.encryptor?.bind(engine),
      destroy,
    };
  };
}

type AsyncDefinition = CipherDefinition<AsyncCipherEngine>;

export function watchAsyncCipher(definition: AsyncDefinition, complain: Complain): AsyncDefinition['create'] {
  return (key, options) => {
    const { engine, twin, destroy } = createTwins<AsyncCipherEngine>(definition, key, options, complain);
    const watchCall = createCallWatcher(complain);
    async function run(method: 'encrypt' | 'decrypt', given: Arguments): Promise<Answer> {
      const { aligned, shifted, judge } = watchCall(method, given);
      return judge(...(await Promise.all([engine[method](...aligned), twin[method](...shifted)])));
    }
    return {
      encrypt: (input, iv, aad) => run('encrypt', [input, iv, aad]) as Promise<Uint8Array>,
      decrypt: (input, iv, aad) => run('decrypt', [input, iv, aad]),
      destroy,
    };
  };
}
