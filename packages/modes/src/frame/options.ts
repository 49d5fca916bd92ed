// Checks of a spec's mode options.
import { CipherloomError, type Mode, type ModeOptions } from '@cipherloom/core';
import { listSizes, normalizeName } from '@cipherloom/core/bytes';

export type Subject = Parameters<Mode['configure']>[1];

const OPTIONS = ['padding', 'tagLength', 'counter'] as const;

/** An option that a mode would ignore is an error: its user expects an effect. */
export function allowOnly(mode: string, options: ModeOptions, ...allowed: (keyof ModeOptions)[]): void {
  for (const option of OPTIONS) {
    const value = options[option];
    if (value === undefined || allowed.includes(option)) continue;
    if (option === 'padding' && normalizeName(value as string) === 'none') continue;
    throw new CipherloomError('INVALID_CONFIG', `${mode} takes no ${option}`);
  }
}

/** Without `sizes`, any block cipher will do. */
export function requireBlocks(mode: string, { name, blockSize }: Subject, sizes?: readonly number[]): void {
  if (sizes ? sizes.includes(blockSize) : blockSize > 1) return;
  const wanted = sizes ? `${listSizes(sizes)}-byte blocks` : 'a block cipher';
  const actual = blockSize > 1 ? `has ${blockSize}-byte blocks` : 'is a stream cipher';
  throw new CipherloomError('UNSUPPORTED', `${mode} needs ${wanted}, and ${name} ${actual}`);
}

/** Quotes a string, or `'12'` would be refused for not being 12. */
export const shown = (value: unknown): string => (typeof value === 'string' ? `"${value}"` : String(value));

/** The default is the longest. */
export function chooseTagLength(mode: string, { tagLength }: ModeOptions, sizes: readonly number[]): number {
  if (tagLength === undefined) return sizes[sizes.length - 1];
  if (sizes.includes(tagLength)) return tagLength;
  throw new CipherloomError(
    'INVALID_CONFIG',
    `${mode} takes a tagLength of ${listSizes(sizes)} bytes, got ${shown(tagLength)}`,
  );
}

export const sizesBetween = (min: number, max: number): number[] =>
  Array.from({ length: max - min + 1 }, (_, index) => min + index);
