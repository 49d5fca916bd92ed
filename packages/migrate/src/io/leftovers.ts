// Only SIGKILL or a power cut leaves a temporary file behind: `.NAME.cipherloom-RANDOM.tmp`.
import { createHash, randomBytes } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const RANDOM_PART = /[\da-f]{12}\.tmp$/;
const LONGEST_KEPT = 40;

export const isTemporaryName = (name: string): boolean => /^\..*\.cipherloom-[\da-f]{12}\.tmp$/s.test(name);

/** A long name is cut to leave room, and a hash keeps it apart from others that start alike. */
function prefixFor(target: string): string {
  const name = basename(target);
  const kept = [...name].slice(0, LONGEST_KEPT).join('');
  const hash = kept === name ? '' : `~${createHash('sha256').update(name).digest('hex').slice(0, 16)}`;
  return join(dirname(target), `.${kept}${hash}.cipherloom-`);
}

export const temporaryPathFor = (target: string): string => `${prefixFor(target)}${randomBytes(6).toString('hex')}.tmp`;

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder);
  } catch {
    // It is not there yet, or writing into it will name the fault.
    return [];
  }
}

/** The temporary files that `writeAtomically` began for these targets, in a run that was killed or still goes on. */
export function leftoversOf(targets: readonly string[]): string[] {
  const prefixes = new Set(targets.map(prefixFor));
  return [...new Set(targets.map(dirname))].flatMap((folder) =>
    namesIn(folder)
      .filter(isTemporaryName)
      .map((name) => join(folder, name))
      .filter((path) => prefixes.has(path.replace(RANDOM_PART, ''))),
  );
}
