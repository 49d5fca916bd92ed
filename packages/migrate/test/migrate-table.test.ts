import { pbkdf2Sync } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { migrateTable } from '../src/node.ts';
import { encryptedWith, folderWith, key, loom, openssl, opensslValue, withTokensOpened } from './support.ts';

async function migrate(content, options) {
  const folder = folderWith({ old: content });
  const [output, reports] = [join(folder, 'new'), []];
  const all = { columns: ['v'], to: { key }, loom, output, report: (line) => reports.push(line), ...options };
  const result = await migrateTable(join(folder, 'old'), all).catch((error) => ({ error }));
  const stored = existsSync(output) ? readFileSync(output, 'utf8') : undefined;
  return { ...result, reports, stored, text: stored && withTokensOpened(stored) };
}

const tableOf = (values) => `v\n${values.join('\n')}\n`;

describe('a table of short and long values in a stream mode', () => {
  const WORDS = ['F', 'Al', 'Eve', 'Joan', '90210', 'Elizabeth', '078-05-1120', 'someone.or.other@example.com'];
  const plain = Array.from({ length: 600 }, (_, at) => WORDS[at % WORDS.length]);
  const encrypted = (passwordOf) => plain.map((value, at) => opensslValue(value, passwordOf(at), at));
  const mixed = encrypted((at) => (at % 3 ? 'first' : 'second'));

  /** Each row is right, or else unchanged and named. Returns the values that are left. */
  function checkRows({ text, reports }) {
    const named = reports.flatMap((line) => /^line (\d+)/.exec(line)?.[1] ?? []).map((line) => line - 2);
    expect(text).toBe(tableOf(plain.map((value, at) => (named.includes(at) ? mixed[at] : `<${value}>`))));
    return named.map((at) => plain[at]);
  }

  it('is migrated whole under its one password', async () => {
    const result = await migrate(tableOf(encrypted(() => 'first')), { from: openssl('first') });
    expect(result).toMatchObject({ text: tableOf(plain.map((value) => `<${value}>`)), reports: [] });
  });

  it('stores no garbage when its two passwords are given one run after the other', async () => {
    const first = await migrate(tableOf(mixed), { from: openssl('first'), skipFailed: true });
    expect([checkRows(first).length, first.uncertain > 0]).toEqual([first.failed, true]);
    const second = await migrate(first.stored, { from: openssl('second'), skipFailed: true });
    expect(new Set(checkRows(second))).toEqual(new Set(WORDS.slice(0, 5)));
  });

  it('gives each value to the password that clearly opens it, in one run', async () => {
    const left = checkRows(
      await migrate(tableOf(mixed), { from: [openssl('first'), openssl('second')], skipFailed: true }),
    );
    expect(left.filter((value) => value.length > 5)).toEqual([]);
    // Left only where the other password gives text too, as it does for 38% of single bytes.
    expect(left.length).toBeLessThan(70);
  });

  it('believes no short value when a third password is missing', async () => {
    const values = [...mixed, opensslValue(WORDS[7], 'third', 1)];
    const { text } = await migrate(tableOf(values), { from: [openssl('first'), openssl('second')], skipFailed: true });
    expect(new Set(text.match(/(?<=<).*(?=>)/g))).toEqual(new Set(WORDS.slice(5)));
  });

  it.each(['Eve', ''])('takes %j beside a few long values', async (short) => {
    const values = [WORDS[7], WORDS[6], short].map((value, at) => opensslValue(value, 'first', at));
    expect(await migrate(tableOf(values), { from: openssl('first') })).toMatchObject({ changed: 3, failed: 0 });
  });
});

describe('rows with a salt and an IV of their own', () => {
  const from = { format: 'custom', cipher: 'aes-128-cbc', kdf: 'pbkdf2', iterations: 2000, password: 'pw' };
  const rows = Array.from({ length: 24 }, (_, id) => {
    const [iv, salt] = [seededBytes(16, id), seededBytes(8, id + 50)];
    const value = encryptedWith('aes-128-cbc', pbkdf2Sync('pw', salt, 2000, 16, 'sha256'), iv, `value ${id}`);
    return { id, iv: hex(iv), salt: Buffer.from(salt).toString('base64'), v: value.toString('base64') };
  });
  const csv = (list) => list.map(({ iv, v, salt }) => `${iv},${v},${salt}\n`).join('');

  it.each([
    [(list) => `iv,v,salt\n${csv(list)}`, { ivColumns: ['iv'], saltColumns: ['salt'] }],
    [csv, { header: false, columns: ['2'], ivColumns: ['1'], saltColumns: ['3'] }],
    [
      (list) => `${JSON.stringify({ all: list })}\n`,
      { columns: ['all.v'], ivColumns: ['all.iv'], saltColumns: ['all.salt'] },
    ],
  ])('stay in order: %#', async (spell, options) => {
    const { text } = await migrate(spell(rows), { from, ...options });
    expect(text).toBe(spell(rows.map((row) => ({ ...row, v: `<value ${row.id}>` }))));
  });

  it('open even where each value is too short to show that its salt is hex', async () => {
    const table = (spell) => {
      const lines = rows.map(({ id }) => `${hex(seededBytes(8, id))},${spell(String(id), seededBytes(8, id))}\n`);
      return `salt,v\n${lines.join('')}`;
    };
    const inCtr = (value, salt) =>
      hex(encryptedWith('aes-128-ctr', pbkdf2Sync('pw', salt, 2000, 16, 'sha256'), Buffer.alloc(16), value));
    const recipe = { ...from, cipher: 'aes-128-ctr', ivFrom: 'zero', encoding: 'hex' };
    const { text } = await migrate(table(inCtr), { from: recipe, saltColumns: ['salt'] });
    expect(text).toBe(table((value) => `<${value}>`));
  });

  it('are named where the IV is missing or does not fit', async () => {
    const table = `iv,v,salt\n${csv([rows[0], { ...rows[1], iv: '' }, { ...rows[2], iv: 'abcd' }])}`;
    const { reports, stored } = await migrate(table, { from, ivColumns: ['iv'], saltColumns: ['salt'] });
    expect([stored, ...reports]).toEqual([
      undefined,
      'line 3, v: The row has no IV',
      expect.stringMatching(/^line 4, v: .*16 bytes/),
    ]);
  });
});
