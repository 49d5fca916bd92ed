// Padding and chunking for the modes whose whole state between blocks is an IV.
// Engines keep no state, so a session is only the current IV and the bytes held back.
import { type CipherDescription, type CipherEngine, CipherloomError, type Mode, type Session } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { createCipher, type Direction, drive, type Operation, runOnce, type Steps } from '../frame/cipher.ts';
import { checkMessageSize, decryptionFailed, NOTHING } from '../frame/limits.ts';
import { roomIn } from '../frame/message-options.ts';
import { allowOnly, requireBlocks } from '../frame/options.ts';
import { roundUp, truncate } from '../frame/xor.ts';
import { PADDINGS, type PaddingScheme, parsePadding } from '../padding.ts';

export interface Chain {
  /** Whether a message may end inside a block. */
  readonly anyLength: boolean;
  /** Bytes between two states of the IV. Default: a block. */
  readonly step?: number;
  /** The longest message before a counter repeats. */
  readonly maxBytes?: number;
  /** The IV of the first block. Default: the message's. */
  start?(iv: Uint8Array): Uint8Array;
  /** Engine calls for a positive length. Default: one. */
  run?(input: Uint8Array, iv: Uint8Array, output?: Uint8Array): Steps;
  /** The IV this many blocks later, where that does not depend on the data. */
  skip?(iv: Uint8Array, blocks: number): Uint8Array;
  /** The IV after a positive number of whole steps, in a fresh array. */
  advance(iv: Uint8Array, plaintext: Uint8Array, ciphertext: Uint8Array): Uint8Array;
}

/** The last `iv.length` bytes of the IV followed by `bytes`. */
export const shiftIn = (iv: Uint8Array, bytes: Uint8Array): Uint8Array =>
  concatBytes([iv.subarray(bytes.length), bytes.subarray(-iv.length)]);

export interface Framing {
  /** How many of this many unprocessed bytes must wait for more input. */
  holdBack(direction: Direction, length: number): number;
  /** The end of a message, which may be all of it. `total` counts the whole message. */
  finish(direction: Direction, data: Uint8Array, iv: Uint8Array, total: number, output?: Uint8Array): Steps;
  /** Whether held bytes are given out at once, and computed again when the rest of their block comes. */
  readonly eager?: boolean;
}

/** All that the end of a message depends on. */
interface PaddedChain {
  readonly description: CipherDescription;
  readonly chain: Chain;
  readonly scheme?: PaddingScheme;
}

function checkWhole({ description, chain, scheme }: PaddedChain, direction: Direction, total: number): void {
  const { name, blockSize } = description;
  if (chain.anyLength && !scheme) return;
  if (total % blockSize === 0 && (total > 0 || !scheme?.always)) return;
  const cause = direction === 'encrypt' ? 'choose a padding' : 'the data is cut short or still encoded as text';
  throw new CipherloomError(
    'INVALID_INPUT',
    `${name} needs whole ${blockSize}-byte blocks, got ${total} bytes: ${cause}`,
  );
}

function* finishPadded(
  padded: PaddedChain,
  direction: Direction,
  data: Uint8Array,
  iv: Uint8Array,
  total: number,
  output?: Uint8Array,
): Steps {
  const { description, chain, scheme } = padded;
  const { name, blockSize } = description;
  const run = chain.run ?? runOnce;
  if (scheme && direction === 'encrypt') {
    const length = roundUp(data.length + +scheme.always, blockSize);
    if (length === 0) return new Uint8Array();
    checkCounter(name, chain, total - data.length + length);
    const room = roomIn(output, length)?.fill(0, data.length);
    const input = room ?? new Uint8Array(length);
    input.set(data);
    scheme.fill(input.subarray(data.length));
    return yield* run(input, iv, room);
  }
  checkWhole(padded, direction, total);
  checkCounter(name, chain, total);
  if (data.length === 0) return new Uint8Array();
  const result = yield* run(data, iv, roomIn(output, data.length));
  if (!scheme) return result;
  const padLength = scheme.measure(result.subarray(-blockSize));
  if (padLength >= 0) return truncate(result, result.length - padLength);
  result.fill(0);
  return decryptionFailed();
}

function paddedFraming(description: CipherDescription, chain: Chain): Framing {
  const { blockSize, padding = 'none' } = description;
  const scheme = PADDINGS[padding];
  const padded = { description, chain, scheme };
  const eager = chain.anyLength && !scheme;
  return {
    eager,
    holdBack(direction, length) {
      if (eager) return length % (chain.step ?? blockSize);
      return length % blockSize || (scheme && direction === 'decrypt' ? blockSize : 0);
    },
    finish: (direction, data, iv, total, output) => finishPadded(padded, direction, data, iv, total, output),
  };
}

/** The result of `steps` without its first `length` bytes, which are wiped. */
function* dropping(length: number, steps: Steps): Steps {
  return (yield* steps).fill(0, 0, length).subarray(length);
}

function checkCounter(name: string, { maxBytes }: Chain, total: number): void {
  if (maxBytes) checkMessageSize(name, total, maxBytes, ' before its counter repeats');
}

export function chainOperation(
  description: CipherDescription,
  chain: Chain,
  framing: Framing = paddedFraming(description, chain),
): Operation {
  const run = chain.run ?? runOnce;

  const { blockSize } = description;

  /** The IV of the block that holds the byte at `offset`. */
  function ivAt(firstIv: Uint8Array, offset: number): Uint8Array {
    const iv = chain.start?.(firstIv) ?? firstIv;
    return offset > 0 && chain.skip ? chain.skip(iv, Math.floor(offset / blockSize)) : iv;
  }

  function stepsFrom(direction: Direction, data: Uint8Array, iv: Uint8Array, offset: number): Steps {
    const lead = offset % blockSize;
    const input = lead > 0 ? concatBytes([new Uint8Array(lead), data]) : data;
    return dropping(lead, framing.finish(direction, input, ivAt(iv, offset), offset + data.length));
  }

  function session(
    direction: Direction,
    engine: CipherEngine,
    firstIv: Uint8Array,
    _aad: unknown,
    offset: number,
  ): Session {
    let iv = ivAt(firstIv, offset);
    // Zeros stand for the start of the block, as if they had been given out already.
    let held = offset > 0 ? new Uint8Array(offset % blockSize) : NOTHING;
    let total = offset;
    return {
      update(chunk) {
        checkCounter(description.name, chain, total + chunk.length);
        total += chunk.length;
        const data = held.length > 0 ? concatBytes([held, chunk]) : chunk;
        const done = data.subarray(0, data.length - framing.holdBack(direction, data.length));
        const input = framing.eager ? data : done;
        const output = input.length > 0 ? drive(run(input, iv), direction, engine, NOTHING) : new Uint8Array();
        if (done.length > 0) {
          const result = output.subarray(0, done.length);
          iv = direction === 'encrypt' ? chain.advance(iv, done, result) : chain.advance(iv, result, done);
        }
        const givenBefore = framing.eager ? held.length : 0;
        held.fill(0);
        held = new Uint8Array(data.subarray(done.length));
        return givenBefore > 0 ? output.fill(0, 0, givenBefore).subarray(givenBefore) : output;
      },
      final() {
        try {
          return framing.eager
            ? new Uint8Array()
            : drive(framing.finish(direction, held, iv, total), direction, engine, NOTHING);
        } finally {
          held.fill(0);
        }
      },
    };
  }

  return {
    takesOffset: chain.skip && framing.eager,
    steps: (direction, data, iv, output) => framing.finish(direction, data, ivAt(iv, 0), data.length, output),
    stepsFrom,
    session,
  };
}

/** A mode with nothing to choose but its padding. Those that take any length pad only when told to, as Java can. */
export function chainedMode(name: string, chain: Chain, compose: Mode['compose'], takesIv = true): Mode {
  return {
    name,
    configure(options, subject) {
      requireBlocks(name, subject);
      allowOnly(name, options, 'padding');
      const padding = parsePadding(options.padding ?? (chain.anyLength ? 'none' : 'pkcs7'), subject.blockSize);
      return { padding, ivSize: takesIv ? subject.blockSize : 0, authenticated: false };
    },
    compose,
    create: (source, description) => createCipher(source, description, chainOperation(description, chain)),
  };
}
