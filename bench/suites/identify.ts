import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { decrypt, type Identification, identify } from 'cipherloom';
import { hex, seededBytes, unhex } from '../../test/support/bytes.ts';
import type { Row, Suite } from '../suite.ts';

interface Hints {
  readonly iv?: string;
  readonly salt?: string;
}

interface Case extends Hints {
  readonly recipe?: Hints;
  readonly password?: string;
  readonly key?: string;
  readonly plaintext: string;
  readonly file: string;
  /** The owner has lost the IV, so the message need not open. */
  readonly lost?: boolean;
}

const SETS = { formats: "tools' messages", frameworks: "frameworks' messages", wild: 'hand-written constructions' };
/** One case in this many is run. */
const EVERY = 6;

const pathOf = (set: string): URL => new URL(`../../../shared/interop/${set}.jsonl`, import.meta.url);
const secretOf = ({ password, key }: Case) => (key ? { key: unhex(key) } : { password });

async function opens(each: Case, best?: Identification): Promise<boolean> {
  if (!best) return false;
  const file = Buffer.from(each.file, 'base64');
  const opened = await decrypt(file, { ...best.recipe, ...secretOf(each) }).catch(() => undefined);
  return opened !== undefined && Buffer.compare(opened, unhex(each.plaintext)) === 0;
}

async function measureSet(set: string, title: string, report: (row: Row) => void): Promise<void> {
  const lines = readFileSync(pathOf(set), 'utf8').trim().split('\n');
  const cases = lines.map((line): Case => JSON.parse(line)).filter(({ lost }, at) => !lost && at % EVERY === 0);
  const times: number[] = [];
  let opened = 0;
  for (const each of cases) {
    const { iv, salt } = each.recipe ?? each;
    const start = performance.now();
    const [best] = await identify(Buffer.from(each.file, 'base64'), { ...secretOf(each), iv, salt });
    times.push(performance.now() - start);
    if (await opens(each, best)) opened++;
  }
  times.sort((a, b) => a - b);
  const rate = (100 * opened) / cases.length;
  report({ name: `identified, of ${cases.length} ${title}`, unit: '%', ours: rate, target: { atLeast: 95 } });
  report({ name: `median of the ${title}`, unit: 'ms', ours: times[times.length >> 1], target: { atMost: 2000 } });
}

/** No header, and a length that fits every block size: the most recipes apply. */
async function measureFailure(report: (row: Row) => void): Promise<void> {
  const start = performance.now();
  let [last, stall] = [start, 0];
  const timer = setInterval(() => {
    stall = Math.max(stall, performance.now() - last);
    last = performance.now();
  }, 1);
  await identify(hex(seededBytes(96, 1)), { password: 'a wrong password' }).finally(() => clearInterval(timer));
  report({
    name: 'a search that finds nothing',
    unit: 'ms',
    ours: performance.now() - start,
    target: { atMost: 15_000 },
  });
  report({ name: 'its longest stall of the event loop', unit: 'ms', ours: stall, target: { atMost: 50 } });
}

function timeOnCores(cores: string): number | undefined {
  const worker = fileURLToPath(new URL('../support/identify-worker.ts', import.meta.url));
  const run = spawnSync('taskset', ['-c', cores, process.execPath, ...process.execArgv, worker], { encoding: 'utf8' });
  return run.status === 0 ? JSON.parse(run.stdout) : undefined;
}

export const suite: Suite = {
  title: 'identify',
  method:
    `One in ${EVERY} of the messages that real tools and programs wrote is identified from its secret and any IV or salt ` +
    'kept outside it, and counts if the first recipe gives its exact plaintext. The failed search has the most recipes ' +
    'that any input has. The row for cores is a failed search with a stated count of 150,000, pinned with taskset.',
  async run(report, skip) {
    for (const [set, title] of Object.entries(SETS)) {
      if (existsSync(pathOf(set))) await measureSet(set, title, report);
      else skip(`needs ../shared/interop/${set}.jsonl`);
    }
    await measureFailure(report);
    const [one, two] = [timeOnCores('0'), timeOnCores('0,1')];
    if (!one || !two) return skip('needs taskset and two cores');
    const peer = { name: 'one core', value: 1000 / one };
    report({ name: 'searches on two cores', unit: 'ops/s', ours: 1000 / two, peer, target: { ratio: 1.6 } });
  },
};
