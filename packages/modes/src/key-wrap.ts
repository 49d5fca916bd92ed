// The key wraps KW (RFC 3394) and KWP (RFC 5649) of NIST SP 800-38F. They take no nonce, so equal keys wrap equally.
// A state is an 8-byte check value, then the data. The optional IV replaces the check value's constant, as in OpenSSL.
import {
  type BlockCipher,
  type BlockEngine,
  type CipherEngine,
  CipherloomError,
  type FullCipher,
  type Mode,
} from '@cipherloom/core';
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { createCipher, type Direction } from './frame/cipher.ts';
import { allowOnly, chooseTagLength, requireBlocks } from './frame/options.ts';
import { standalone } from './frame/standalone.ts';
import { wholeMessage } from './frame/whole-message.ts';
import { roundUp, viewOf } from './frame/xor.ts';

const HALF = 8;
const PASSES = 6;

const KW_CONSTANT = [0xa6, 0xa6, 0xa6, 0xa6, 0xa6, 0xa6, 0xa6, 0xa6];
const KWP_CONSTANT = [0xa6, 0x59, 0x59, 0xa6];

const checkValue = (iv: Uint8Array, constant: readonly number[]): Uint8Array =>
  iv.length > 0 ? iv : Uint8Array.from(constant);

/** Each step passes the check value and one piece of the data through the cipher, in place. */
function stir(engine: BlockEngine, state: Uint8Array, wrapping: boolean): Uint8Array {
  const pieces = state.length / HALF - 1;
  // Only KWP has so little data, and takes a single block for it.
  if (pieces === 1) {
    engine[wrapping ? 'encryptBlocks' : 'decryptBlocks'](state, state);
    return state;
  }
  const block = new Uint8Array(2 * HALF);
  const view = viewOf(block);
  block.set(state.subarray(0, HALF));
  for (let done = 0; done < PASSES * pieces; done++) {
    const step = wrapping ? done + 1 : PASSES * pieces - done;
    const at = HALF * (1 + ((step - 1) % pieces));
    for (let i = 0; i < HALF; i++) block[HALF + i] = state[at + i];
    if (wrapping) engine.encryptBlocks(block, block);
    // No message that fits in memory takes 2^32 steps.
    view.setUint32(4, view.getUint32(4) ^ step);
    if (!wrapping) engine.decryptBlocks(block, block);
    for (let i = 0; i < HALF; i++) state[at + i] = block[HALF + i];
  }
  state.set(block.subarray(0, HALF));
  block.fill(0);
  return state;
}

/** The data of an unwrapped state if it is sound. The state is wiped either way. */
function release(state: Uint8Array, length: number, sound: boolean): Uint8Array | undefined {
  const data = sound ? state.slice(HALF, HALF + length) : undefined;
  state.fill(0);
  return data;
}

const composeKw = ([engine]: readonly BlockEngine[]): CipherEngine => ({
  encrypt: (input, iv) => stir(engine, concatBytes([checkValue(iv, KW_CONSTANT), input]), true),
  decrypt(input, iv) {
    const state = stir(engine, new Uint8Array(input), false);
    return release(state, state.length - HALF, equalBytes(state.subarray(0, HALF), checkValue(iv, KW_CONSTANT)));
  },
});

const composeKwp = ([engine]: readonly BlockEngine[]): CipherEngine => ({
  encrypt(input, iv) {
    const state = new Uint8Array(HALF + roundUp(input.length, HALF));
    state.set(checkValue(iv, KWP_CONSTANT));
    viewOf(state).setUint32(4, input.length);
    state.set(input, HALF);
    return stir(engine, state, true);
  },
  decrypt(input, iv) {
    const state = stir(engine, new Uint8Array(input), false);
    const length = viewOf(state).getInt32(4);
    const padLength = (state.length - HALF - length) | 0;
    // The constant, the length and the padding are judged together, so that time does not tell which was wrong.
    let wrong = (padLength >>> 3) | Number(!equalBytes(state.subarray(0, 4), checkValue(iv, KWP_CONSTANT)));
    for (let back = 0; back < HALF; back++) wrong |= state[state.length - 1 - back] & ((back - padLength) >> 31);
    return release(state, length, wrong === 0);
  },
});

interface WrapParts {
  readonly name: string;
  readonly alias: string;
  readonly ivSize: number;
  /** Of the data to wrap. */
  readonly minBytes: number;
  readonly pads: boolean;
  readonly compose: Mode['compose'];
}

function wrapMode({ name, alias, ivSize, minBytes, pads, compose }: WrapParts): Mode {
  function checkLength(direction: Direction, length: number): void {
    if (direction === 'decrypt') {
      const shortest = HALF + roundUp(minBytes, HALF);
      if (length >= shortest && length % HALF === 0) return;
      const rule = `${name} writes a multiple of ${HALF} bytes, ${shortest} or more`;
      throw new CipherloomError('DECRYPTION_FAILED', `Decryption failed: ${rule}, got ${length}`);
    }
    if (length >= minBytes && (pads || length % HALF === 0)) return;
    const rule = pads ? 'at least 1 byte' : `a multiple of ${HALF} bytes, ${minBytes} or more (KWP takes any length)`;
    throw new CipherloomError('INVALID_INPUT', `${name} wraps ${rule}, got ${length}`);
  }

  return {
    name,
    aliases: [alias],
    deterministic: true,
    configure(options, subject) {
      requireBlocks(name, subject, [16]);
      allowOnly(name, options, 'tagLength');
      return {
        tagLength: chooseTagLength(name, options, [HALF]),
        ivSize: 0,
        ivSizes: [0, ivSize],
        authenticated: true,
      };
    },
    compose,
    create: (source, description) =>
      createCipher(source, description, wholeMessage(description, { tag: 'inseparable', checkLength })),
  };
}

export const kwMode: Mode = /* @__PURE__ */ wrapMode({
  name: 'KW',
  alias: 'WRAP',
  ivSize: 8,
  minBytes: 16,
  pads: false,
  compose: composeKw,
});

export const kwpMode: Mode = /* @__PURE__ */ wrapMode({
  name: 'KWP',
  alias: 'WRAP-PAD',
  ivSize: 4,
  minBytes: 1,
  pads: true,
  compose: composeKwp,
});

export const kw = (block: BlockCipher): FullCipher => standalone(kwMode, [block]);

export const kwp = (block: BlockCipher): FullCipher => standalone(kwpMode, [block]);
