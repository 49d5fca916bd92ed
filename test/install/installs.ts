// The projects outside the checkout that .ci/install.sh makes. CIPHERLOOM_INSTALLS names their folder.
import { execFile } from 'node:child_process';
import { join } from 'node:path';
import { promisify } from 'node:util';
import type { Need } from '../support/outside.ts';

const folder = process.env.CIPHERLOOM_INSTALLS;

export const installs: Need = { name: 'CIPHERLOOM_INSTALLS (see .ci/install.sh)', present: folder !== undefined };

/** `git`: from the git URL, with the tools. `all`: every tarball. `alone`: the cipherloom tarball. */
export const projectOf = (name: 'git' | 'all' | 'alone'): string => join(folder ?? '', name);

/** As in a user's shell: nothing of this test run is in the environment. */
export function runIn(cwd: string, [command, ...args]: string[], env = {}) {
  const { PATH, HOME } = process.env;
  return promisify(execFile)(command, args, { cwd, env: { PATH, HOME, NO_COLOR: '1', ...env } }).catch((error) => {
    throw new Error(`${error.message}\n${error.stdout}`);
  });
}
