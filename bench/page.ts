// Puts a suite's figures between its markers in docs/reference/performance.md. The prose around them is left alone.
import { readFileSync, writeFileSync } from 'node:fs';
import { cpus, type } from 'node:os';
import { chartOf } from './chart.ts';
import type { Row, Suite } from './suite.ts';
import { TABLE_HEAD, tableRow } from './table.ts';

const PAGE = new URL('../docs/reference/performance.md', import.meta.url);

/** The suites whose main ratios the top of the page shows as bars. */
const CHARTED = ['classic', 'modern'];

function replaceSection(page: string, name: string, text: string): string {
  const pattern = new RegExp(`(?<=<!-- ${name} -->\n).*?(?=<!-- end -->)`, 's');
  if (!pattern.test(page))
    throw new Error(`docs/reference/performance.md has no "<!-- ${name} -->" and "<!-- end -->" markers`);
  return page.replace(pattern, () => `${text}\n`);
}

export function writeSection(name: string, suite: Suite, rows: readonly Row[]): void {
  const parts = [`### ${suite.title}`, `\`npm run bench -- ${name}\`. ${suite.method}`];
  if (CHARTED.includes(name)) {
    const charted = rows.filter((row) => row.peer);
    writeFileSync(new URL(`${name}.svg`, PAGE), chartOf(suite.title, charted));
  }
  parts.push([TABLE_HEAD, ...rows.map(tableRow)].join('\n'), '');
  const { node, openssl } = process.versions;
  const machine = `Measured on ${cpus().length} cores (${cpus()[0].model.trim()}) under ${type()}, with Node ${node} and its OpenSSL ${openssl}.`;
  const page = replaceSection(readFileSync(PAGE, 'utf8'), 'machine', machine);
  writeFileSync(PAGE, replaceSection(page, name, parts.join('\n\n').trimEnd().concat('\n')));
}
