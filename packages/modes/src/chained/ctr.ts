// CTR (NIST SP 800-38A), with the counter layouts that other libraries use.
import {
  type BlockCipher,
  type CipherDescription,
  CipherloomError,
  type CounterOptions,
  type FullCipher,
  type Mode,
  type ModeOptions,
} from '@cipherloom/core';
import { checkKeys, concatBytes } from '@cipherloom/core/bytes';
import { createCipher, type Steps } from '../frame/cipher.ts';
import { allowOnly, requireBlocks, shown } from '../frame/options.ts';
import { standalone } from '../frame/standalone.ts';
import { parsePadding } from '../padding.ts';
import { type Chain, chainOperation } from './chain.ts';
import { applyKeystream, type Counter, count } from './counter.ts';

function parseCounter(options: CounterOptions, blockSize: number): Required<CounterOptions> {
  checkKeys(options, ['endian', 'width', 'preIncrement'], 'counter');
  const { endian = 'big', width = blockSize, preIncrement = false } = options;
  const problem =
    (endian !== 'big' && endian !== 'little' && `endian is 'big' or 'little', got ${endian}`) ||
    (!(Number.isInteger(width) && width >= 1 && width <= blockSize) &&
      `width is 1 to ${blockSize} bytes, got ${shown(width)}`) ||
    (typeof preIncrement !== 'boolean' && 'preIncrement is true or false');
  if (problem) throw new CipherloomError('INVALID_CONFIG', `counter.${problem}`);
  // Every cipher made from the same spec shares this object through its description.
  return Object.freeze({ endian, width, preIncrement });
}

/** Blocks until the counter's low bytes, four at most, wrap to zero. */
function blocksBeforeCarry(iv: Uint8Array, { endian, width }: Counter): number {
  let left = 0;
  for (let place = Math.min(width, 4) - 1; place >= 0; place--) {
    left = 256 * left + 255 - iv[endian === 'big' ? iv.length - 1 - place : place];
  }
  return left + 1;
}

const after = (iv: Uint8Array, blocks: number, counter: Counter): Uint8Array =>
  count(new Uint8Array(iv), blocks, counter);

/** Libraries disagree on how far a carry goes, so no engine is ever given one past 32 bits or the counter's width. */
function* splitAtCarry(counter: Counter, input: Uint8Array, iv: Uint8Array, output?: Uint8Array): Steps {
  const blocks = blocksBeforeCarry(iv, counter);
  const split = blocks * iv.length;
  if (input.length <= split) return yield [input, iv, output];
  return concatBytes([yield [input.subarray(0, split), iv], yield [input.subarray(split), after(iv, blocks, counter)]]);
}

function ctrChain(description: CipherDescription): Chain {
  const { blockSize } = description;
  const counter = description.counter as Required<CounterOptions>;
  return {
    anyLength: true,
    maxBytes: 256 ** counter.width * blockSize,
    start: (iv) => (counter.preIncrement ? after(iv, 1, counter) : iv),
    skip: (iv, blocks) => after(iv, blocks, counter),
    advance: (iv, plaintext) => after(iv, plaintext.length / blockSize, counter),
    run: (input, iv, output) => splitAtCarry(counter, input, iv, output),
  };
}

export const ctrMode: Mode = {
  name: 'CTR',
  configure(options, subject) {
    requireBlocks('CTR', subject);
    allowOnly('CTR', options, 'counter', 'padding');
    const counter = parseCounter(options.counter ?? {}, subject.blockSize);
    return {
      counter,
      padding: parsePadding(options.padding ?? 'none', subject.blockSize),
      ivSize: subject.blockSize,
      authenticated: false,
    };
  },
  nativeMode: ({ counter }) => (counter?.endian === 'big' ? 'CTR' : undefined),
  compose([block], { counter }) {
    const apply = (input: Uint8Array, iv: Uint8Array): Uint8Array =>
      applyKeystream(block, input, iv, counter as Counter);
    return { encrypt: apply, decrypt: apply };
  },
  create: (source, description) =>
    createCipher(source, description, chainOperation(description, ctrChain(description))),
};

export const ctr = (block: BlockCipher, options?: Pick<ModeOptions, 'counter' | 'padding'>): FullCipher =>
  standalone(ctrMode, [block], options);
