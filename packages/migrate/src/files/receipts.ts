// A file for recipients cannot be opened without an identity, so a later run needs a receipt to know it as finished.
// A receipt is one hash over the old file, the new file and the settings. No plaintext goes into it.
import { scryptSync } from 'node:crypto';
import { appendFileSync, closeSync, constants, existsSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { readFile } from '../io/read.ts';
import { digestOf, newHash } from '../io/verify.ts';
import type { Source } from '../values/source.ts';

export interface Job {
  readonly source: string;
  readonly target: string;
}

/** One in each folder that has new files. */
export const RECEIPTS_NAME = '.cipherloom-receipts';

const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_CREAT | constants.O_NOFOLLOW;

const listBeside = (target: string): string => join(dirname(target), RECEIPTS_NAME);

const SECRETS = ['password', 'key', 'keys', 'identities', 'macKey'];
const WITHOUT_EFFECT = ['loom', 'formats', 'maxIterations', 'maxWorkFactor'];

/** Whatever could make the same data give another plaintext without failing. */
export function settingsOf({ options, trusted, safeguards }: Source): object {
  const { formats = [] } = options as { formats?: readonly { secrets?: object }[] };
  const left = [...SECRETS, ...WITHOUT_EFFECT, ...formats.flatMap(({ secrets = {} }) => Object.keys(secrets))];
  // A secret that is taken on trust may turn out wrong, and the run with the right one must not find the job done.
  const secret = trusted && !safeguards.authenticated ? (options.password ?? options.key) : undefined;
  return {
    recipe: Object.entries(options)
      .filter(([name, value]) => value !== undefined && !left.includes(name))
      .sort(),
    trusted: secret && scryptSync(secret as string | Uint8Array, 'cipherloom receipt', 16).toString('hex'),
  };
}

export class Receipts {
  readonly #settings: string;
  readonly #lists = new Map<string, ReadonlySet<string>>();

  constructor(settings: object) {
    this.#settings = JSON.stringify(settings);
  }

  /** Whether an earlier run made the target, as it is now, from the source as it is now. */
  async has({ source, target }: Job): Promise<boolean> {
    const path = listBeside(target);
    const list = this.#lists.get(path) ?? new Set(existsSync(path) ? readFileSync(path, 'latin1').split(/\s/) : []);
    this.#lists.set(path, list);
    return list.size > 0 && list.has(await this.#receiptFor(source, target));
  }

  /** Comes before `written` takes the target's name, so that no crash leaves a new file without its receipt. */
  async add({ source, target }: Job, written: string): Promise<void> {
    const receipt = await this.#receiptFor(source, written);
    const fd = openSync(listBeside(target), APPEND, 0o600);
    try {
      // The line end comes first, in case a crash cut the last line short.
      appendFileSync(fd, `\n${receipt}`, { flush: true });
    } finally {
      closeSync(fd);
    }
  }

  async #receiptFor(...paths: string[]): Promise<string> {
    const digests = await Promise.all(paths.map((path) => digestOf(readFile(path))));
    return newHash().update(digests.join()).update(this.#settings).digest('hex');
  }
}
