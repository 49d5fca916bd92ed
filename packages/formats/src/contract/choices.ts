// The search space is built from choices, each with a cost: how many bits less likely it is than the usual one.
import type { Spec } from '@cipherloom/core';
import { toHex } from '@cipherloom/core/bytes';
import type { Ciphertext } from './clues.ts';
import type { Context, Keys } from './keys.ts';

/** Keys of a recipe, as plain JSON. */
export type Settings = Readonly<Record<string, unknown>>;

export interface Details {
  /** More keys of the recipe. */
  readonly settings?: Settings;
  /** Sentences about the recipe, for a person. */
  readonly notes?: readonly string[];
  /** Why the recipe may not give exactly the plaintext, although its key is right. The confidence is then not high. */
  readonly doubt?: string;
}

/** A message taken apart, with all that its cipher needs. */
export interface Unlocked extends Keys {
  readonly spec: Spec;
  /** With any tag at its end. */
  readonly ciphertext: Ciphertext;
  /** Asked for only if the result is promising. `start` is its first few bytes. */
  details(result: { readonly start: Uint8Array; readonly wasPadded: boolean }): Details;
}

export interface Choice {
  readonly cost: number;
  readonly settings: Settings;
  /** The user's values that it takes in, other than as the hex of its `iv` or `salt`. */
  readonly uses?: readonly ('iv' | 'salt')[];
  /** The count of its key derivation, where that is not its `iterations`. A high count is tried later. */
  readonly iterations?: number;
  /** A shortcut for a format with very many candidates: it spares `identify` making a codec for each. */
  unlock?(context: Context): Promise<Unlocked | undefined>;
}

export type Choices = readonly Choice[];

export const fixed = (settings: Settings, cost = 0): Choices => [{ cost, settings }];

/** The values of one key of a recipe, with their costs. */
export const named = (key: string, costs: Readonly<Record<string, number>>): Choices =>
  Object.entries(costs).map(([value, cost]) => ({ cost, settings: { [key]: value } }));

export const numbered = (key: string, costs: Readonly<Record<number, number>>): Choices =>
  Object.entries(costs).map(([value, cost]) => ({ cost, settings: { [key]: Number(value) } }));

/** Each reading of a value that the user gave, as hex. */
export const given = (key: 'iv' | 'salt', readings: readonly Uint8Array[]): Choices =>
  readings.map((bytes, place) => ({ cost: place, settings: { [key]: toHex(bytes) } }));

export const when = (condition: unknown, choices: Choices): Choices => (condition ? choices : []);

export const either = (...lists: Choices[]): Choices => lists.flat();

/** Combinations that are this unlikely are left out. */
const MAX_COST = 17;

/** Every way to take one choice from each list. */
export function combine(...lists: Choices[]): Choices {
  return lists.reduce((all, list) =>
    all.flatMap((first) =>
      list
        .filter(({ cost }) => first.cost + cost <= MAX_COST)
        .map(({ cost, settings, uses }) => ({
          cost: first.cost + cost,
          settings: { ...first.settings, ...settings },
          uses: first.uses && uses ? [...first.uses, ...uses] : (first.uses ?? uses),
        })),
    ),
  );
}
