// The old side of a migration: one recipe and its secret.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { isBytes, snapshot } from '@cipherloom/core/bytes';
import { type Format, type FormatOptions, type Prepared, prepare, type RecipeOptions } from '@cipherloom/formats';
import { prepareEach, type Safeguards, safeguardsOf } from '@cipherloom/formats/internal';
import { badOptions } from '../errors.ts';
import { type KeptPadding, keptPadding, TELLING_RUN } from '../evidence/padding.ts';

export type RowPart = 'iv' | 'salt';

/** A recipe in one of the caller's own formats. */
interface OwnRecipe {
  readonly format: string;
  readonly formats: readonly Format[];
  readonly [option: string]: unknown;
}

/** A recipe and its secret, as `decrypt` takes them. */
export type OldRecipe = (RecipeOptions | OwnRecipe) & {
  /** The parts that each row keeps beside its value. */
  readonly perRow?: readonly RowPart[];
  /** Accepts results that cannot be told from those of a wrong password, such as binary data. */
  readonly trustPassword?: boolean;
};

export type RowBytes = { readonly [Part in RowPart]?: Uint8Array };

export interface Source {
  readonly options: FormatOptions;
  readonly safeguards: Safeguards;
  readonly perRow: readonly RowPart[];
  readonly trusted: boolean;
  readonly prepared: Prepared;
  decryptRow(data: string | Uint8Array, row: RowBytes): Promise<Uint8Array>;
  /** How many bytes that look like padding it takes to refuse a result. */
  readonly shortestRefused: number;
  /** The padding that a result ends in, and that the recipe did not remove. */
  paddingKeptIn(end: Uint8Array, length: number): KeptPadding['name'] | undefined;
}

const USUAL_SIZES = [16, 12, 8, 24, 32];

export function listOfRecipes(from: OldRecipe | readonly OldRecipe[] = []): readonly OldRecipe[] {
  const list = [from].flat();
  if (list.every((each) => typeof each === 'object' && each && !isBytes(each))) return list;
  throw badOptions("`from` must be a list of recipes with their secrets, such as [{ format: 'cryptojs', password }]");
}

/** A recipe is whole only with a row's parts, so it is checked with stand-ins of a size that it takes. */
function withStandIns(options: FormatOptions, perRow: readonly RowPart[]): FormatOptions {
  const rows = perRow.reduce<RowBytes[]>(
    (sofar, part) => sofar.flatMap((row) => USUAL_SIZES.map((size) => ({ ...row, [part]: new Uint8Array(size) }))),
    [{}],
  );
  let firstError: unknown;
  for (const row of rows) {
    try {
      const whole = { ...options, ...row } as FormatOptions;
      prepare(whole).destroy();
      return whole;
    } catch (error) {
      if (!(error instanceof CipherloomError)) throw error;
      firstError ??= error;
    }
  }
  throw firstError;
}

export function openSource({ perRow = [], trustPassword, ...recipe }: OldRecipe, loom: Registry): Source {
  if (!Array.isArray(perRow) || perRow.some((part) => part !== 'iv' && part !== 'salt')) {
    throw badOptions("perRow must be a list of 'iv' and 'salt'");
  }
  const twice = perRow.find((part) => (recipe as RowBytes)[part as RowPart] !== undefined);
  if (twice) throw badOptions(`The recipe has one ${twice} for all rows, and each row has its own: leave one out`);
  const options = snapshot({ ...recipe, loom }) as FormatOptions;
  const whole = perRow.length > 0 ? withStandIns(options, perRow) : options;
  const prepared = prepare(whole);
  const found = safeguardsOf(whole);
  const safeguards = { ...found, salted: found.salted || perRow.length > 0 };
  let prepareRow: ReturnType<typeof prepareEach> | undefined;
  const trusted = Boolean(trustPassword);
  // Trust alone excuses an end that binary data has by chance. With the padding stated as well, it excuses any.
  const isStated = 'padding' in recipe && recipe.padding !== undefined;
  const shortestRefused = trusted ? (isStated ? Infinity : TELLING_RUN) : 1;
  return {
    options,
    safeguards,
    perRow,
    trusted,
    prepared,
    async decryptRow(data, row) {
      prepareRow ??= prepareEach(options);
      const forRow = prepareRow(row);
      return forRow.decrypt(data).finally(() => forRow.destroy());
    },
    shortestRefused,
    paddingKeptIn(end, length) {
      const kept = keptPadding(safeguards, end, length);
      return kept && kept.run >= shortestRefused ? kept.name : undefined;
    },
  };
}
