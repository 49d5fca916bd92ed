// LEA (KS X 3246, ISO/IEC 29192-2): 16-byte blocks, made of additions, rotations and XORs on little-endian words.

const DELTA = [0xc3efe9db, 0x44626b02, 0x79e27c8a, 0x78df30ec, 0x715ea49e, 0xc785da0a, 0xe04ef22a, 0xe5c40957];
const KEY_ROTATIONS = [1, 3, 6, 11, 13, 17];

/** Negative counts rotate right. */
const rotate = (word: number, count: number): number => (word << count) | (word >>> -count);

/** Bytes can sit anywhere in their buffer, so the offset matters. */
const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const roundsFor = (keySize: number): number => 16 + keySize / 2;

/** Six words for each round. */
export function expandKey(key: Uint8Array): Int32Array {
  const state = Int32Array.from({ length: key.length / 4 }, (_, at) => viewOf(key).getInt32(4 * at, true));
  const stirred = Math.min(6, state.length);
  const schedule = new Int32Array(6 * roundsFor(key.length));
  for (let round = 0; 6 * round < schedule.length; round++) {
    const keys = schedule.subarray(6 * round);
    for (let step = 0; step < stirred; step++) {
      const at = (stirred * round + step) % state.length;
      state[at] = rotate(state[at] + rotate(DELTA[round % state.length], round + step), KEY_ROTATIONS[step]);
      keys[step] = state[at];
    }
    if (stirred === 4) keys.set([state[1], state[3], state[1]], 3);
  }
  state.fill(0);
  return schedule;
}

type Rounds = (keys: Int32Array, words: Int32Array) => void;

export const encryptRounds: Rounds = (keys, words) => {
  for (let at = 0; at < keys.length; at += 6) {
    const first = words[0];
    words[0] = rotate((first ^ keys[at]) + (words[1] ^ keys[at + 1]), 9);
    words[1] = rotate((words[1] ^ keys[at + 2]) + (words[2] ^ keys[at + 3]), -5);
    words[2] = rotate((words[2] ^ keys[at + 4]) + (words[3] ^ keys[at + 5]), -3);
    words[3] = first;
  }
};

export const decryptRounds: Rounds = (keys, words) => {
  for (let at = keys.length - 6; at >= 0; at -= 6) {
    const second = (rotate(words[0], -9) - (words[3] ^ keys[at])) ^ keys[at + 1];
    const third = (rotate(words[1], 5) - (second ^ keys[at + 2])) ^ keys[at + 3];
    words[0] = words[3];
    words[3] = (rotate(words[2], 3) - (third ^ keys[at + 4])) ^ keys[at + 5];
    words[1] = second;
    words[2] = third;
  }
};

/** Reads each block whole before writing it, so `output` may be `input`. */
export function eachBlock(rounds: Rounds, keys: Int32Array, input: Uint8Array, output: Uint8Array): void {
  const [source, target] = [viewOf(input), viewOf(output)];
  const words = new Int32Array(4);
  for (let at = 0; at < input.length; at += 16) {
    for (let word = 0; word < 4; word++) words[word] = source.getInt32(at + 4 * word, true);
    rounds(keys, words);
    for (let word = 0; word < 4; word++) target.setInt32(at + 4 * word, words[word], true);
  }
}
