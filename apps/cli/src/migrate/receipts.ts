// A file for recipients cannot be opened without an identity, so a later run needs a receipt to know it as finished.
// A receipt is one hash over the old file, the new file and the settings. No plaintext goes into it.
import { appendFileSync, closeSync, constants, existsSync, openSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { openInput } from '../io/input.ts';
import type { Job } from './plan.ts';
import { digestOf, newHash } from './streams.ts';

/** One in each folder that has new files. */
export const RECEIPTS_NAME = '.cipherloom-receipts';

const APPEND = constants.O_WRONLY | constants.O_APPEND | constants.O_CREAT | constants.O_NOFOLLOW;

const listBeside = (target: string): string => join(dirname(target), RECEIPTS_NAME);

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
    const digests = await Promise.all(paths.map(async (path) => digestOf((await openInput(path)).chunks)));
    return newHash().update(digests.join()).update(this.#settings).digest('hex');
  }
}
