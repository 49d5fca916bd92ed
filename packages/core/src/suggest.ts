/** Names ignore case, `-` and `_`. */
export const normalizeName = (name: string): string => String(name).toLowerCase().replace(/[-_]/g, '');

/** Edits between two names, where swapping neighbours counts as one. */
function distance(a: string, b: string): number {
  const rows: number[][] = [];
  for (let i = 0; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = i ? Math.min(rows[i - 1][j] + 1, row[j - 1] + 1, rows[i - 1][j - 1] + +(a[i - 1] !== b[j - 1])) : j;
      if (i > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], rows[i - 2][j - 2] + 1);
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}

/** The known name that the given one is most likely a slip for. */
export function nearestName(given: string, known: readonly string[]): string | undefined {
  const name = normalizeName(given).slice(0, 40);
  let limit = Math.min(4, name.length / 3 + 1);
  let nearest: string | undefined;
  for (const candidate of known) {
    const normalized = normalizeName(candidate);
    if (Math.abs(normalized.length - name.length) >= limit) continue;
    const edits = distance(name, normalized);
    if (edits < limit) [nearest, limit] = [candidate, edits];
  }
  return nearest;
}

/** A sentence to append to an error: the nearest known name, or else the choices when they are few. */
export function didYouMean(given: string, known: readonly string[]): string {
  const nearest = nearestName(given, known);
  if (nearest) return ` Did you mean "${nearest}"?`;
  return known.length > 0 && known.length < 40 ? ` Known: ${known.join(', ')}.` : '';
}
