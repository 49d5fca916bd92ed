// What a run says about the recipes and secrets that it was given.
import type { RowBytes, Source } from './source.ts';

export function warnOfFixedIv(sources: readonly Source[], report: (line: string) => void): void {
  const isAtRisk = ({ options, safeguards, trusted }: Source): boolean =>
    (options as RowBytes).iv !== undefined &&
    /^(CBC|CFB)/.test(safeguards.mode) &&
    !safeguards.authenticated &&
    !trusted;
  if (!sources.some(isAtRisk)) return;
  report('Warning: a wrong IV spoils only the first block, and may go unnoticed. Decrypt one result and check it.');
}

/** Each secret is usually tried with each recipe, so it is a secret or a recipe that is idle, and not a pair. */
export function warnOfUnused(
  sources: readonly Source[],
  used: ReadonlySet<Source>,
  report: (line: string) => void,
): void {
  if (sources.length < 2 || used.size === 0) return;
  const secretOf = ({ options }: Source): string => String(options.password ?? options.key);
  const recipeOf = ({ options }: Source): string =>
    JSON.stringify({ ...options, password: undefined, key: undefined, loom: undefined, formats: undefined });
  for (const [kind, nameOf] of Object.entries({ secret: secretOf, recipe: recipeOf })) {
    const working = new Set([...used].map(nameOf));
    for (const [index, name] of [...new Set(sources.map(nameOf))].entries()) {
      if (!working.has(name)) report(`Warning: ${kind} number ${index + 1} opened nothing.`);
    }
  }
}
