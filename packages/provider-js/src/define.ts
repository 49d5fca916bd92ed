import type { Algorithm, BlockDefinition, EngineOptions, Strength, Technique } from '@cipherloom/core';

type Words = Int32Array | Uint16Array | Uint8Array;

/** All that a key expands to. Destroying an engine zeroes every array in it. */
export type Schedule = Words | Readonly<Record<string, Words | number>>;

/** The one shape of every block cipher here: its facts, a key schedule, and a loop over whole blocks each way. */
export interface CipherParts<Keys extends Schedule> extends Algorithm {
  readonly strength: Strength;
  readonly technique: Technique;
  expandKey(key: Uint8Array, options: EngineOptions): Keys;
  encrypt(keys: Keys, input: Uint8Array, output: Uint8Array): void;
  decrypt(keys: Keys, input: Uint8Array, output: Uint8Array): void;
}

export function wipe(schedule: Schedule): void {
  for (const part of ArrayBuffer.isView(schedule) ? [schedule] : Object.values(schedule)) {
    if (typeof part !== 'number') part.fill(0);
  }
}

/** Rounds are fixed at the default unless the cipher says otherwise. */
export function defineCipher<Keys extends Schedule>(parts: CipherParts<Keys>): BlockDefinition {
  const { expandKey, encrypt, decrypt, ...facts } = parts;
  return {
    allowedRounds: () => [facts.defaultRounds, facts.defaultRounds],
    ...facts,
    create(key, options) {
      const keys = expandKey(key, options);
      return {
        encryptBlocks: (input, output) => encrypt(keys, input, output),
        decryptBlocks: (input, output) => decrypt(keys, input, output),
        destroy: () => wipe(keys),
      };
    },
  };
}

/** Views of a schedule that holds the keys of encryption, then those of decryption. */
export const bothDirections = (keys: Int32Array): Readonly<Record<'forward' | 'backward', Int32Array>> => ({
  forward: keys.subarray(0, keys.length / 2),
  backward: keys.subarray(keys.length / 2),
});

export const sizesFrom = (first: number, last: number, step = 1): number[] =>
  Array.from({ length: (last - first) / step + 1 }, (_, index) => first + index * step);

/** Puts off building a table until a key needs it. */
export function once<Value>(build: () => Value): () => Value {
  let value: Value | undefined;
  return () => {
    value ??= build();
    return value;
  };
}

/** The `allowedRounds` of a cipher whose count follows from the size of its key. */
export const exactly =
  (roundsFor: (keySize: number) => number) =>
  (keySize: number): readonly [number, number] => [roundsFor(keySize), roundsFor(keySize)];
