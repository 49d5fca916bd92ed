// Finds the recipe of a column. One short value shows little, so the search weighs many together.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { type ByteSource, type Identification, type IdentifyOptions, identify } from '@cipherloom/formats';
import { badInput, badOptions, concernsOneValue } from '../errors.ts';
import { OldValues, type Row } from '../values/old-values.ts';
import { type OldRecipe, openSource } from '../values/source.ts';
import { fromBytea, meansNothing, tokenIn } from '../values/spellings.ts';
import { counted } from '../words.ts';
import { ivColumnIn, ivColumnWarning } from './iv-column.ts';
import { openTable } from './open.ts';
import type { RowColumns, TableOptions } from './options.ts';
import { rowOf } from './rewrite.ts';
import type { Cell, Table } from './table.ts';

interface ColumnSearch extends TableOptions, RowColumns {
  readonly loom: Registry;
  /** The secret and whatever else is known, as `identify` takes them. */
  readonly search?: Omit<IdentifyOptions, 'others'>;
}

interface Sample {
  readonly value: string | Uint8Array;
  readonly row?: Row;
}

const MOST_READ = { values: 5000, bytes: 1 << 24 };
const SAMPLE_SIZE = 32;
const ROW_PARTS = ['iv', 'salt'] as const;

/** Nothing for a cell that is empty or cannot be read. Migrating will name the latter. */
function sampleOf(table: Table, text: string, cell: Cell): Sample | undefined {
  try {
    const value = cell.problem ? '' : table.read(text.slice(cell.start, cell.end)).text;
    return meansNothing(value) ? undefined : { value: fromBytea(value) ?? value, row: rowOf(table, cell) };
  } catch (error) {
    if (concernsOneValue(error)) return undefined;
    throw error;
  }
}

async function firstValues(table: Table): Promise<Sample[]> {
  const distinct = new Map<string, Sample>();
  let bytes = 0;
  for await (const { text, cells } of table.batches) {
    for (const cell of cells) {
      const sample = sampleOf(table, text, cell);
      if (!sample) continue;
      distinct.set(text.slice(cell.start, cell.end), sample);
      bytes += sample.value.length;
    }
    if (distinct.size >= MOST_READ.values || bytes >= MOST_READ.bytes) break;
  }
  return [...distinct.values()];
}

/** The longest value, which shows the most, and then values from all over. Tokens count only if there is nothing else. */
function chooseSamples(all: readonly Sample[]): Sample[] {
  const old = all.filter(({ value }) => !tokenIn(value));
  if (old.length === 0) return all.slice(0, 1);
  const longest = old.reduce((best, each) => (each.value.length > best.value.length ? each : best));
  const step = Math.ceil(old.length / SAMPLE_SIZE);
  return [longest, ...old.filter((each, at) => at % step === 0 && each !== longest)];
}

/** By the rules of a migration. */
async function countOpened(recipe: OldRecipe, samples: readonly Sample[], loom: Registry): Promise<number> {
  try {
    const source = openSource(recipe, loom);
    const values = new OldValues([source]);
    const results = await Promise.allSettled(samples.map(({ value, row }) => values.open(value, row)));
    source.prepared.destroy();
    return results.filter(({ status }) => status === 'fulfilled').length;
  } catch (error) {
    if (error instanceof CipherloomError) return 0;
    throw error;
  }
}

async function triedOnAll(
  found: Identification,
  samples: readonly Sample[],
  options: ColumnSearch,
): Promise<Identification> {
  const { password, key, maxIterations, formats } = options.search ?? {};
  const perRow = ROW_PARTS.filter((part) => samples[0].row?.[part] && !found.ignored?.includes(part));
  let recipe = Object.fromEntries(
    Object.entries(found.recipe).filter(([name]) => !perRow.some((part) => part === name)),
  ) as Identification['recipe'];
  if ((password ?? key) === undefined || found.confidence === 0) return { ...found, recipe };
  const whole = { ...recipe, password, key, maxIterations, formats, perRow } as OldRecipe;
  let opened = await countOpened(whole, samples, options.loom);
  // The longest value shows its encoding by itself, but a short one may be both hex and base64.
  for (const encoding of ['hex', 'base64'] as const) {
    if (opened === samples.length || 'encoding' in recipe) break;
    const withEncoding = await countOpened({ ...whole, encoding } as OldRecipe, samples, options.loom);
    if (withEncoding > opened) [opened, recipe] = [withEncoding, { ...recipe, encoding } as typeof recipe];
  }
  const verdict = `It opens ${opened} of ${counted(samples.length, 'value')} tried`;
  const reason =
    opened === samples.length
      ? `${verdict}.`
      : `${verdict}. The others have another secret or recipe, or are not text.`;
  return { ...found, recipe, reasons: [...found.reasons, reason] };
}

/** As `identify`, from the first values of one column. A recipe leaves out an IV or salt that the rows keep. */
export async function identifyColumn(input: ByteSource, options: ColumnSearch): Promise<Identification[]> {
  const { search = {}, loom, ivColumns = [], saltColumns = [], report = console.warn } = options;
  if (options.columns?.length > 1) throw badOptions('Give one column, since each may have a recipe of its own');
  if ((ivColumns.length > 0 && search.iv) || (saltColumns.length > 0 && search.salt)) {
    throw badOptions('Give an IV or salt either for all rows or by its column, not both');
  }
  const { text, table } = await openTable(input, { ...options, canRetract: true });
  const samples = chooseSamples(await firstValues(table).finally(text.close));
  if (samples.length === 0) throw badInput('The column has no values');
  const ivColumn = ivColumns.length === 0 ? ivColumnIn(table.preview()) : undefined;
  if (ivColumn !== undefined) report(ivColumnWarning(ivColumn));

  const [{ value, row }, ...rest] = samples;
  const given = ROW_PARTS.flatMap((part) => {
    const cell = row?.[part];
    return typeof cell === 'string' ? [[part, fromBytea(cell) ?? cell]] : [];
  });
  // Values with IVs or salts of their own cannot share a search.
  const known = row ? Object.fromEntries(given) : { others: rest.map((each) => each.value) };
  const found = await identify(value, { ...search, ...known, loom });
  const results: Identification[] = [];
  for (const each of found) results.push(await triedOnAll(each, samples, options));
  return results;
}
