// Encrypting and decrypting each detect the kind of table, from different bytes.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buffer } from 'node:stream/consumers';
import { expect, it } from 'vitest';
import { decryptColumns, encryptColumns, migrateTable } from '../src/node.ts';
import { folderWith, key, loom, openssl, opensslValue } from './support.ts';

async function convert(change, table, options = {}) {
  const reports = [];
  const all = { columns: ['v'], key, loom, report: (line) => reports.push(line), ...options };
  const text = await buffer(change([Buffer.from(table, 'latin1')], all).output).then(
    (bytes) => bytes.toString('latin1'),
    () => undefined,
  );
  return { text, said: reports.join('\n') };
}

it.each(['DOM\\\\bob', 'C:\\\\dir', 'a\\tb\\fc', '\\\\\\\\N', '\\\\x0a'])('COPY text gets %s back', async (value) => {
  const table = `n\tv\n\\N\t${value}\n`;
  for (const options of [{}, { table: 'postgres' }]) {
    const { text, said } = await convert(decryptColumns, (await convert(encryptColumns, table, options)).text);
    expect(text).toBe(table);
    expect(said).not.toContain('Warning');
  }
});

it.each(['C:\\dir', 'end\\', 'a\fb'])(
  'a table that only looks like COPY text once encrypted gets %j back',
  async (value) => {
    const table = `n\tv\n\\N\t${value}\n2\t\\0\n`;
    expect((await convert(decryptColumns, (await convert(encryptColumns, table)).text)).text).toBe(table);
  },
);

it('migrated COPY text is known as finished, and decrypts with its escapes', async () => {
  const folder = folderWith({ old: `n\tv\n\\N\t${opensslValue('C:\\dir', 'pw', 1)}\n` });
  const from = { ...openssl('pw'), trustPassword: true };
  const options = { columns: ['v'], from, to: { key }, loom, output: join(folder, 'new'), report() {} };
  await migrateTable(join(folder, 'old'), options);
  expect((await migrateTable(join(folder, 'old'), options)).wasFinished).toBe(true);
  expect((await convert(decryptColumns, readFileSync(options.output, 'latin1'))).text).toBe('n\tv\n\\N\tC:\\\\dir\n');
});

it('a token after half a character is never passed over', async () => {
  const token = (await convert(encryptColumns, 'v\nx\n')).text.slice(2, -1);
  const table = `n|v\n\x83|${token}|\n`;
  expect(await convert(decryptColumns, table, { charset: 'shift_jis' })).toEqual({
    text: undefined,
    said: expect.stringContaining('leave `charset` out'),
  });
  expect((await convert(decryptColumns, table, { table: 'csv' })).text).toBe('n|v\n\x83|x|\n');
});
