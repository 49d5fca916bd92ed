import type { CipherSpec } from '@cipherloom/core';
import { takesAad } from '../answers/recorded-message.ts';
import { filler } from '../sample.ts';
import {
  encryptIfServed,
  expectBothWays,
  messageFor,
  type Subject,
  shortData,
  type Trial,
  withCipher,
} from '../subject.ts';

type Variation = [label: string, change: Partial<Trial>];

/** Everything besides the data that reaches an engine. Those that the mode refuses drop out later. */
function variationsOf({ spec, description, definition, keyLengths, key }: Subject): Variation[] {
  const option = (name: keyof CipherSpec, values: readonly number[]): Variation[] =>
    values.map((value) => [`${name} ${value}`, { spec: { ...spec, [name]: value } }]);
  const part = (name: 'iv' | 'aad', lengths: readonly number[]): Variation[] =>
    lengths.map((length) => [
      `${length} bytes of ${name.toUpperCase()}`,
      { message: { ...messageFor(description), [name]: filler(length, 7) } },
    ]);
  // Where no range is stated, one round more than usual shows up an engine that ignores the option.
  const rounds = definition.allowedRounds?.(key.length) ?? [definition.defaultRounds + 1];
  return [
    ...keyLengths.map((length): Variation => [`a ${length}-byte key`, { key: filler(length, length) }]),
    ['a key of 0xff bytes but the first', { key: new Uint8Array(key.length).fill(0xff, 1) }],
    ...option('rounds', [...new Set(rounds)]),
    ...option('effectiveKeyBits', definition.takesEffectiveKeyBits ? [40, 63, 1024] : []),
    ...option('tagLength', description.authenticated ? [4, 8, 12, 13] : []),
    ...part('iv', description.ivSizes ?? (description.authenticated ? [1, 7, 8, 13, 15, 16, 60, 129] : [])),
    ...part('aad', takesAad(description) ? [0, 1, 16, 33, 66_000] : []),
  ];
}

/** Short messages against every reference, under each key size and option. */
export async function agreement(subject: Subject): Promise<void> {
  const { loom, spec, description, key, references, vouch } = subject;
  const usual = { spec, key, data: shortData(description, 8), message: messageFor(description) };
  for (const [label, change] of variationsOf(subject)) {
    const trial = { ...usual, ...change };
    if (!(await encryptIfServed(loom, trial))) continue;
    for (const reference of references) {
      const expected = await encryptIfServed(reference.loom, trial);
      if (!expected) continue;
      await withCipher(loom.cipher(trial.spec, trial.key), (cipher) =>
        expectBothWays(cipher, trial, expected, `${reference.name} with ${label}`),
      );
      if (reference.independent) vouch(reference.name, trial.key.length);
    }
  }
}
