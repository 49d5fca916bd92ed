import { existsSync, readFileSync } from 'node:fs';
import { decrypt, type Identification, identify, type Recipe } from 'cipherloom';
import { hex, seededBytes, unhex } from '../../test/support/bytes.ts';
import type { Suite } from '../suite.ts';

interface Case {
  readonly recipe: Recipe & { readonly iv?: string; readonly salt?: string };
  readonly password: string;
  readonly plaintext: string;
  readonly file: string;
}

const CASES = new URL('../../../shared/interop/formats.jsonl', import.meta.url);
const HIGH = 0.9;
const WRONG_PASSWORDS = 1000;
/** One wrong password in this many meets every iteration count. */
const FULL_SEARCH_EVERY = 100;

async function timed(
  { recipe: { iv, salt }, file }: Case,
  options: { password: string; iterations?: number },
): Promise<[results: Identification[], milliseconds: number]> {
  const start = performance.now();
  const results = await identify(Buffer.from(file, 'base64'), { ...options, iv, salt });
  return [results, performance.now() - start];
}

async function opens({ file, password, plaintext }: Case, best?: Identification): Promise<boolean> {
  if (!best) return false;
  const opened = await decrypt(Buffer.from(file, 'base64'), { ...best.recipe, password }).catch(() => undefined);
  return opened !== undefined && Buffer.compare(opened, unhex(plaintext)) === 0;
}

export const suite: Suite = {
  title: 'identify',
  method:
    'Each message that the real tools wrote is identified from its password and any IV or salt kept outside it, and ' +
    'counts if the first recipe gives its exact plaintext. The messages then take turns with seeded wrong passwords. ' +
    `One in ${FULL_SEARCH_EVERY} gets the full search; the others are told one iteration count, since every wrong key ` +
    'is equally random, and still meet every cipher, mode and derivation.',
  async run(report, skip) {
    if (!existsSync(CASES)) return skip('needs ../shared/interop/formats.jsonl');
    const lines = readFileSync(CASES, 'utf8').trim().split('\n');
    const cases = lines.map((line): Case => JSON.parse(line));

    const times: number[] = [];
    let opened = 0;
    for (const each of cases) {
      const [[best], milliseconds] = await timed(each, { password: each.password });
      times.push(milliseconds);
      if (await opens(each, best)) opened++;
    }
    times.sort((a, b) => a - b);
    const rate = (100 * opened) / cases.length;
    report({ name: `identified, of ${cases.length} messages`, unit: '%', ours: rate, target: { atLeast: 95 } });
    report({ name: 'median message', unit: 'ms', ours: times[times.length >> 1], target: { atMost: 2000 } });
    report({ name: 'slowest message', unit: 'ms', ours: times[times.length - 1] });

    let [high, slowest] = [0, 0];
    for (let seed = 0; seed < WRONG_PASSWORDS; seed++) {
      const password = hex(seededBytes(4 + (seed % 13), seed));
      const iterations = seed % FULL_SEARCH_EVERY === 0 ? undefined : 2;
      const [results, milliseconds] = await timed(cases[seed % cases.length], { password, iterations });
      if (results.some(({ confidence }) => confidence >= HIGH)) high++;
      slowest = Math.max(slowest, milliseconds);
    }
    report({ name: 'slowest search with a wrong password', unit: 'ms', ours: slowest });
    const name = `no high confidence, of ${WRONG_PASSWORDS} wrong passwords`;
    report({ name, unit: '%', ours: 100 - (100 * high) / WRONG_PASSWORDS, target: { atLeast: 100 } });
  },
};
