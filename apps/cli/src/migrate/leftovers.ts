// A run that was killed leaves its temporary file behind. It holds no plaintext, and the next run removes it.
import { readdirSync, rmSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { isTemporaryName, temporaryPrefix } from '../io/atomic-file.ts';

const RANDOM_PART = /[\da-f]{12}\.tmp$/;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // It is not there yet, or writing into it will name the fault.
    return [];
  }
}

export function removeLeftovers(targets: readonly string[]): void {
  const prefixes = new Set(targets.map((target) => join(dirname(target), temporaryPrefix(basename(target)))));
  for (const folder of new Set(targets.map(dirname))) {
    for (const name of namesIn(folder).filter(isTemporaryName)) {
      const path = join(folder, name);
      if (prefixes.has(path.replace(RANDOM_PART, ''))) rmSync(path, { force: true });
    }
  }
}
