// What comes of trying one recipe.
import type { CipherDescription, Padding } from '@cipherloom/core';
import type { Settings } from '../contract/choices.ts';
import type { Leftover } from './leftover.ts';

/** Evidence, in bits. Each count includes the cost of its own assumptions, but not the recipe's. */
export interface Stories {
  /** That the recipe is right. */
  readonly right: number;
  /** That the key is right, but not the IV. */
  readonly wrongIv: number;
  /** That the key is right, but not the mode or where the message ends. */
  readonly wrongMode: number;
}

/** Where the recipe's IV comes from. `guessed`: we made it up. `cut`: we took it off the front of the ciphertext. */
export type IvOrigin = 'given' | 'guessed' | 'derived' | 'dictated' | 'cut' | 'marked' | 'none';

export type GivenValue = 'iv' | 'salt' | 'iterations';

export interface Finding extends Stories {
  readonly cost: number;
  /** The part of the cost that is for the padding. */
  readonly paddingCost: number;
  /** The recipe. */
  readonly settings: Settings;
  readonly description: Pick<CipherDescription, 'mode' | 'blockSize' | 'authenticated' | 'padding'>;
  readonly looks?: string;
  /** Whether the plaintext starts as some type of file does. */
  readonly knownStart: boolean;
  readonly ivOrigin: IvOrigin;
  /** The byte that its IV repeats, if it is one byte over and over. */
  readonly repeated?: number;
  /** Likewise for the IV that `wrongIv` takes to be the right one. */
  readonly suspect?: number;
  /** What the user gave and the recipe does not use. */
  readonly ignored: readonly GivenValue[];
  readonly notes: readonly string[];
  /** Absent where the end was out of reach. */
  readonly padding?: { readonly name: Padding; readonly length: number };
  /** Padding of the program's own, and whether the recipe takes it off. */
  readonly leftover?: Leftover & { readonly isRemoved: boolean };
  /** Whether it is text but for its last few bytes, with no padding to confirm them. */
  readonly hasNoisyEnd?: boolean;
  /** Why it may not be exactly the plaintext, although the key is right. */
  readonly doubt?: string;
  /** The format's own doubt. It does not hold for other recipes that give the same bytes. */
  readonly recipeDoubt?: string;
  /** Its first few bytes. */
  readonly opening: Uint8Array;
  readonly plaintextLength: number;
  /** Equal for recipes that give the same plaintext. */
  readonly outcome: string;
}

/** Whether the result ends in more of what looks like padding than chance explains. */
export const keepsPadding = ({ leftover }: Finding): boolean =>
  leftover !== undefined && !leftover.isRemoved && leftover.length > 1;

export const hasDoubtfulEnd = (finding: Finding): boolean =>
  finding.doubt !== undefined || finding.hasNoisyEnd || keepsPadding(finding);

export const strongest = ({ right, wrongIv, wrongMode }: Stories): number => Math.max(right, wrongIv, wrongMode);
