// HChaCha20 (draft-irtf-cfrg-xchacha), which derives the key of one XChaCha20 message. OpenSSL does not expose it.

/** "expand 32-byte k" */
const CONSTANTS = [0x61707865, 0x3320646e, 0x79622d32, 0x6b206574];

/** Zero between calls. */
const state = /* @__PURE__ */ new Int32Array(16);

const rotate = (word: number, bits: number): number => (word << bits) | (word >>> (32 - bits));

function quarterRound(a: number, b: number, c: number, d: number): void {
  state[a] += state[b];
  state[d] = rotate(state[d] ^ state[a], 16);
  state[c] += state[d];
  state[b] = rotate(state[b] ^ state[c], 12);
  state[a] += state[b];
  state[d] = rotate(state[d] ^ state[a], 8);
  state[c] += state[d];
  state[b] = rotate(state[b] ^ state[c], 7);
}

function readWords(bytes: Uint8Array, count: number, firstWord: number): void {
  for (let word = 0, at = 0; word < count; word++, at += 4) {
    state[firstWord + word] = bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16) | (bytes[at + 3] << 24);
  }
}

/** Writes the 32-byte subkey for the first 16 bytes of the nonce. */
export function hchacha20(key: Uint8Array, nonce: Uint8Array, subkey: Uint8Array): void {
  state.set(CONSTANTS);
  readWords(key, 8, 4);
  readWords(nonce, 4, 12);
  for (let round = 0; round < 20; round += 2) {
    quarterRound(0, 4, 8, 12);
    quarterRound(1, 5, 9, 13);
    quarterRound(2, 6, 10, 14);
    quarterRound(3, 7, 11, 15);
    quarterRound(0, 5, 10, 15);
    quarterRound(1, 6, 11, 12);
    quarterRound(2, 7, 8, 13);
    quarterRound(3, 4, 9, 14);
  }
  // The subkey is the first row of the state and then the last.
  state.copyWithin(4, 12);
  for (let at = 0; at < 32; at++) subkey[at] = state[at >> 2] >>> (8 * (at & 3));
  state.fill(0);
}
