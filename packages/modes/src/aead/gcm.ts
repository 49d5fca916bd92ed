// GCM (NIST SP 800-38D), with any IV length.
import type {
  BlockCipher,
  BlockEngine,
  CipherDescription,
  CipherEngine,
  FullCipher,
  Mode,
  ModeOptions,
  Session,
} from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { applyKeystream, type Counter, count } from '../chained/counter.ts';
import { NOTHING } from '../frame/limits.ts';
import { standalone } from '../frame/standalone.ts';
import { viewOf } from '../frame/xor.ts';
import { aeadMode, MAX_IV_BYTES, withTrailingTag } from './aead.ts';
import { expandHashKey, ghash } from './ghash.ts';

const COUNTER: Counter = { endian: 'big', width: 4 };

function bitLengths(first: number, second: number): Uint8Array {
  const block = new Uint8Array(16);
  viewOf(block).setBigUint64(0, BigInt(8 * first));
  viewOf(block).setBigUint64(8, BigInt(8 * second));
  return block;
}

interface Message {
  /** Whole blocks, except in the last call. */
  process(encrypting: boolean, input: Uint8Array): Uint8Array;
  tag(): Uint8Array;
}

function startMessage(block: BlockEngine, hashKey: Int32Array, iv: Uint8Array, aad: Uint8Array): Message {
  const first = new Uint8Array(16);
  if (iv.length === 12) {
    first.set(iv);
    first[15] = 1;
  } else {
    ghash(hashKey, first, iv);
    ghash(hashKey, first, bitLengths(0, iv.length));
  }
  const next = count(first.slice(), 1, COUNTER);
  const state = new Uint8Array(16);
  ghash(hashKey, state, aad);
  let length = 0;
  return {
    process(encrypting, input) {
      const output = applyKeystream(block, input, next, COUNTER);
      ghash(hashKey, state, encrypting ? output : input);
      count(next, input.length >>> 4, COUNTER);
      length += input.length;
      return output;
    },
    tag() {
      ghash(hashKey, state, bitLengths(aad.length, length));
      return applyKeystream(block, state, first, COUNTER);
    },
  };
}

function encryptInPieces(message: Message, tagLength: number): Session {
  let held = NOTHING;
  return {
    update(chunk) {
      const data = held.length > 0 ? concatBytes([held, chunk]) : chunk;
      const whole = data.length - (data.length % 16);
      held = new Uint8Array(data.subarray(whole));
      return message.process(true, data.subarray(0, whole));
    },
    final: () => concatBytes([message.process(true, held), message.tag().subarray(0, tagLength)]),
  };
}

function compose([block]: readonly BlockEngine[], { tagLength = 16 }: CipherDescription): CipherEngine {
  const seed = new Uint8Array(16);
  block.encryptBlocks(seed, seed);
  const hashKey = expandHashKey(seed);
  seed.fill(0);
  return {
    ...withTrailingTag(tagLength, (encrypting, input, iv, aad) => {
      const message = startMessage(block, hashKey, iv, aad);
      return [message.process(encrypting, input), message.tag()];
    }),
    encryptor: (iv, aad) => encryptInPieces(startMessage(block, hashKey, iv, aad), tagLength),
    destroy: () => hashKey.fill(0),
  };
}

export const gcmMode: Mode = /* @__PURE__ */ aeadMode({
  name: 'GCM',
  blockSizes: [16],
  tagLengths: () => [4, 8, 12, 13, 14, 15, 16],
  ivSizes: { min: 1, max: MAX_IV_BYTES },
  maxBytes: () => 2 ** 36 - 32,
  compose,
});

export const gcm = (block: BlockCipher, options?: Pick<ModeOptions, 'tagLength'>): FullCipher =>
  standalone(gcmMode, [block], options);
