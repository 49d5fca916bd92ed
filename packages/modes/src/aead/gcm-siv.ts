// GCM-SIV (RFC 8452). A repeated nonce shows only which messages are equal. Each nonce gets keys of its own.
import type { BlockEngine, CipherDescription, CipherEngine, Keying, Mode } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { applyKeystream } from '../chained/counter.ts';
import { createCipher } from '../frame/cipher.ts';
import { allowOnly, chooseTagLength, requireBlocks } from '../frame/options.ts';
import { wholeMessage } from '../frame/whole-message.ts';
import { viewOf, xorInto } from '../frame/xor.ts';
import { readOneAad, verified } from './aead.ts';
import { polyval } from './polyval.ts';

const TAG_BYTES = 16;
const HASH_KEY_BYTES = 16;

/** The first half of each of the encrypted blocks that hold a little-endian count and the nonce. */
function deriveKeys(master: BlockEngine, iv: Uint8Array, length: number): Uint8Array {
  const blocks = new Uint8Array(16 * Math.ceil(length / 8));
  for (let at = 0; at < blocks.length; at += 16) {
    blocks[at] = at / 16;
    blocks.set(iv, at + 4);
  }
  master.encryptBlocks(blocks, blocks);
  const keys = new Uint8Array(length).map((_, at) => blocks[16 * (at >> 3) + (at & 7)]);
  blocks.fill(0);
  return keys;
}

interface MessageKeys {
  readonly hashKey: Uint8Array;
  readonly block: BlockEngine;
}

function tagOf({ hashKey, block }: MessageKeys, plaintext: Uint8Array, iv: Uint8Array, aad: Uint8Array): Uint8Array {
  const bitLengths = new Uint8Array(16);
  viewOf(bitLengths).setBigUint64(0, BigInt(8 * aad.length), true);
  viewOf(bitLengths).setBigUint64(8, BigInt(8 * plaintext.length), true);
  const tag = xorInto(polyval(hashKey, [aad, plaintext, bitLengths]), iv);
  tag[15] &= 0x7f;
  block.encryptBlocks(tag, tag);
  return tag;
}

function applyCounter({ block }: MessageKeys, input: Uint8Array, tag: Uint8Array): Uint8Array {
  const first = new Uint8Array(tag);
  first[15] |= 0x80;
  return applyKeystream(block, input, first, { endian: 'little', width: 4 });
}

function compose([master]: readonly BlockEngine[], _description: CipherDescription, keying: Keying): CipherEngine {
  function underNonce<Result>(iv: Uint8Array, use: (keys: MessageKeys) => Result): Result {
    const derived = deriveKeys(master, iv, HASH_KEY_BYTES + keying.keySize);
    const block = keying.create(derived.subarray(HASH_KEY_BYTES));
    try {
      return use({ hashKey: derived.subarray(0, HASH_KEY_BYTES), block });
    } finally {
      block.destroy?.();
      derived.fill(0);
    }
  }

  return {
    encrypt: (input, iv, aad) =>
      underNonce(iv, (keys) => {
        const tag = tagOf(keys, input, iv, aad);
        return concatBytes([applyCounter(keys, input, tag), tag]);
      }),
    decrypt: (input, iv, aad) =>
      underNonce(iv, (keys) => {
        const tag = input.subarray(-TAG_BYTES);
        const plaintext = applyCounter(keys, input.subarray(0, -TAG_BYTES), tag);
        return verified(plaintext, tag, tagOf(keys, plaintext, iv, aad));
      }),
  };
}

/** It has no standalone form, since it needs a registry to set up each message's key. */
export const gcmSivMode: Mode = {
  name: 'GCM-SIV',
  configure(options, subject) {
    requireBlocks('GCM-SIV', subject, [16]);
    allowOnly('GCM-SIV', options, 'tagLength');
    return { tagLength: chooseTagLength('GCM-SIV', options, [TAG_BYTES]), ivSize: 12, authenticated: true };
  },
  compose,
  create: (source, description) =>
    createCipher(source, description, wholeMessage(description, { readAad: readOneAad, maxBytes: () => 2 ** 36 })),
};
