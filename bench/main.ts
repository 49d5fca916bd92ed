// npm run bench [-- SUITE...] [--write]. With --write, the figures replace those in docs/reference/performance.md.
import { spawnSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { writeSection } from './page.ts';
import type { Row, Suite } from './suite.ts';
import { rowWithTarget, TABLE_HEAD } from './table.ts';

const { values, positionals } = parseArgs({ allowPositionals: true, options: { write: { type: 'boolean' } } });
const known = readdirSync(new URL('suites', import.meta.url)).map((file) => file.replace(/\.ts$/, ''));
const chosen = positionals.length > 0 ? positionals : known;

async function runSuite(name: string): Promise<void> {
  const { suite }: { suite: Suite } = await import(`./suites/${name}.ts`);
  const rows: Row[] = [];
  let complete = true;
  console.log(`\n## ${suite.title}\n\n${suite.method}\n\n${TABLE_HEAD}`);
  await suite.run(
    (row) => {
      rows.push(row);
      console.log(rowWithTarget(row));
    },
    (reason) => {
      complete = false;
      console.error(`skipped: ${reason}`);
    },
  );
  if (!values.write) return;
  if (complete) writeSection(name, suite, rows);
  else console.error('The page keeps its figures, because this run lacks some.');
}

const unknown = chosen.find((name) => !known.includes(name));
if (unknown) {
  console.error(`There is no suite "${unknown}". Known: ${known.join(', ')}.`);
  process.exitCode = 2;
} else if (chosen.length === 1) {
  await runSuite(chosen[0]);
} else {
  // A process for each suite, so that one's heap and compiled code do not shape the next one's figures.
  for (const name of chosen) {
    const args = [...process.execArgv, fileURLToPath(import.meta.url), name, ...(values.write ? ['--write'] : [])];
    if (spawnSync(process.execPath, args, { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
  }
}
