// RC4, or ARCFOUR (test vectors in RFC 6229). Broken: its keystream is biased, and it is the same for every message.
import type { CipherDefinition, CipherEngine, Session } from '@cipherloom/core';
import { RC4 } from '@cipherloom/core/ciphers';

// A state is the permutation, then the two indices into it.
const I = 256;
const J = 257;

function expandKey(key: Uint8Array): Int32Array {
  const state = new Int32Array(J + 1);
  for (let i = 0; i < 256; i++) state[i] = i;
  for (let i = 0, j = 0; i < 256; i++) {
    const held = state[i];
    j = (j + held + key[i % key.length]) & 255;
    state[i] = state[j];
    state[j] = held;
  }
  return state;
}

function applyKeystream(state: Int32Array, input: Uint8Array): Uint8Array {
  const output = new Uint8Array(input.length);
  let i = state[I];
  let j = state[J];
  for (let at = 0; at < input.length; at++) {
    i = (i + 1) & 255;
    const first = state[i];
    j = (j + first) & 255;
    const second = state[j];
    state[i] = second;
    state[j] = first;
    output[at] = input[at] ^ state[(first + second) & 255];
  }
  state[I] = i;
  state[J] = j;
  return output;
}

function create(key: Uint8Array): CipherEngine {
  const start = expandKey(key);
  const working = new Int32Array(start.length);

  function wholeMessage(input: Uint8Array): Uint8Array {
    working.set(start);
    return applyKeystream(working, input);
  }

  function encryptor(): Session {
    const state = start.slice();
    return {
      update: (chunk) => applyKeystream(state, chunk),
      final() {
        state.fill(0);
        return new Uint8Array(0);
      },
    };
  }

  return {
    encrypt: wholeMessage,
    decrypt: wholeMessage,
    encryptor,
    destroy() {
      start.fill(0);
      working.fill(0);
    },
  };
}

export const rc4: CipherDefinition = {
  ...RC4,
  technique: 'tables',
  mode: 'STREAM',
  create,
};
