// Habits that several tools share, for their candidates. The costs are estimates from manuals and much-copied snippets.
import { type Choices, combine, either, fixed, given, named, numbered, when } from '../contract/choices.ts';
import type { Clues, Shape } from '../contract/clues.ts';

export type Costs = Readonly<Record<string, number>>;

const WIDE_MODES = { cbc: 0, ctr: 3, ecb: 4, cfb: 4, ofb: 5, cfb8: 6, cfb1: 8 };
export const OLD_MODES = { cbc: 0, ecb: 3, cfb: 4, ofb: 4 };

export const inModes = (ciphers: Costs, modes: Costs): Choices =>
  Object.entries(ciphers).flatMap(([cipher, cost]) =>
    Object.entries(modes).flatMap(([mode, more]) => fixed({ cipher: `${cipher}-${mode}` }, cost + more)),
  );

export const inSizes = (family: string, cost: number): Costs => ({
  [`${family}-256`]: cost,
  [`${family}-128`]: cost + 1,
  [`${family}-192`]: cost + 2,
});

export const opensslCiphers = (): Choices =>
  either(
    inModes({ ...inSizes('aes', 0), ...inSizes('camellia', 5), ...inSizes('aria', 6) }, WIDE_MODES),
    inModes({ 'des-ede3': 2, des: 3 }, { ...OLD_MODES, cfb8: 6, cfb1: 8 }),
    inModes({ bf: 3, cast5: 5, rc2: 5, 'des-ede': 6, idea: 6, seed: 6, rc5: 8 }, OLD_MODES),
    inModes({ sm4: 6 }, { ...OLD_MODES, ctr: 3 }),
    named('cipher', { rc4: 4, 'rc4-40': 8, 'rc2-40-cbc': 8, 'rc2-64-cbc': 8, 'desx-cbc': 8 }),
  );

/** Iteration counts that people pick, beside the tool's own default. */
function iterationCounts(usual: number): Choices {
  const quick = { 1: 6, 2: 5, 5: 7, 10: 6, 100: 5, 500: 7, 1000: 3, 1024: 6, 2000: 6, 2048: 7, 4096: 6, 5000: 6 };
  const slow = { 20000: 7, 50000: 7, 65536: 7, 100000: 3, 200000: 8, 250000: 8, 500000: 8, 600000: 7, 1000000: 6 };
  return numbered('iterations', { ...quick, 10000: 3, ...slow, [usual]: 0 });
}

/** The user's count, or else the common ones. */
export const counts = ({ iterations, maxIterations }: Clues, usual: number): Choices =>
  iterations
    ? fixed({ iterations })
    : iterationCounts(usual).filter(({ settings }) => Number(settings.iterations) <= maxIterations);

/** The IVs of much-copied snippets, by block size. */
const SNIPPET_IVS: Readonly<Record<number, readonly string[]>> = {
  8: ['1234567890abcdef', '0102030405060708'],
  16: ['40314232633344346535463667374838', '000102030405060708090a0b0c0d0e0f'],
};

/** The readings of the user's IV that have this size. */
export const givenIv = ({ ivs }: Clues, size: number): Choices =>
  given(
    'iv',
    ivs.filter(({ length }) => length === size),
  );

/** The user's IV, or none in the recipe, as where it is derived. */
export const optionalIv = (clues: Clues): Choices => either(givenIv(clues, 16), givenIv(clues, 8), fixed({}));

/** Where a program kept an IV that it did not derive. */
export const storedIv = (clues: Clues, blockSize: number): Choices =>
  either(
    givenIv(clues, blockSize),
    fixed({ ivFirst: true }, 1),
    fixed({ iv: '00'.repeat(blockSize) }, 2),
    (SNIPPET_IVS[blockSize] ?? []).flatMap((snippet) => fixed({ iv: snippet }, 6)),
  );

/** Choices that matter only to a password outside ASCII. */
export const unlessAscii = ({ password }: Clues, choices: Choices): Choices =>
  when(
    password?.some((byte) => byte > 127),
    choices,
  );

/** Makes a tool as a whole less likely. */
export const costing = (cost: number, ...lists: Choices[]): Choices => combine(fixed({}, cost), ...lists);

/** Whether the message decodes, and starts with no header that a tool is known by. */
export const isBare = ({ message, header }: Clues): boolean => message !== undefined && !header;

export const hasWideBlocks = ({ blockSizes, repeatedBlockSize }: Shape): boolean =>
  (repeatedBlockSize ? [repeatedBlockSize] : blockSizes).some((size) => size % 16 === 0);

/** The commonest OpenSSL name that fits. */
export function usualCipher(shape: Shape): string {
  if (shape.blockSizes.length === 0) return 'aes-256-ctr';
  return `${hasWideBlocks(shape) ? 'aes-256' : 'des-ede3'}-${shape.repeatedBlockSize ? 'ecb' : 'cbc'}`;
}
