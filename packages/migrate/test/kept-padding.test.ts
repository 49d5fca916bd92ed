// Data that was padded in one way, under a recipe that removes zeros or nothing.
import { createCipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { generateAgeKey } from 'cipherloom';
import { describe, expect, it } from 'vitest';
import { prepareMigration } from '../src/index.ts';
import { migrateFiles, migrateTable } from '../src/node.ts';
import { folderWith, key, loom, withTokensOpened } from './support.ts';

const FILLERS = {
  x923: (gap) => [...Array(gap - 1).fill(0), gap],
  iso10126: (gap) => [...Buffer.alloc(gap - 1, Buffer.of(0x93, 0x05, 0x41, 0xe7)), gap],
  iso7816: (gap) => [0x80, ...Array(gap - 1).fill(0)],
  zero: (gap) => Array(gap % 16).fill(0),
};

function sealed(content, padding) {
  const bytes = Buffer.from(content);
  const padded = Buffer.concat([bytes, Buffer.from(FILLERS[padding](16 - (bytes.length % 16)))]);
  return createCipheriv('aes-256-ecb', key, null).setAutoPadding(false).update(padded);
}

const zero = { format: 'mcrypt', cipher: 'rijndael-128', mode: 'ecb', key };
const none = { format: 'custom', cipher: 'aes-256-ecb', padding: 'none', key };
const euros = (text) => Buffer.from(`${text}\x80`, 'latin1');

async function table(values, from) {
  const folder = folderWith({ 't.csv': `v\n${values.map((value) => value.toString('base64')).join('\n')}\n` });
  const reports = [];
  const options = { columns: ['v'], from, to: { key }, loom, report: (line) => reports.push(line) };
  const { output } = await migrateTable(join(folder, 't.csv'), options);
  return { reports, text: withTokensOpened(readFileSync(output, 'utf8')) };
}

async function files(contents, from) {
  const [reports, { recipient }] = [[], await generateAgeKey()];
  const options = { from, to: { recipients: [recipient] }, loom, dryRun: true, report: (line) => reports.push(line) };
  return { ...(await migrateFiles([folderWith({ ...contents })], options)), said: reports.join('\n') };
}

describe.each(['x923', 'iso10126', 'iso7816'])('%s', (padding) => {
  const texts = [3, 7, 10, 13, 16].map((gap) => 'some more text, '.repeat(4).slice(gap));
  const advice = `padding: '${padding}'`;

  it.each([zero, none])('is not kept in a value or a file: %#', async (from) => {
    const migration = prepareMigration({ from, to: { key }, loom });
    for (const text of texts) {
      expect(await migration.read(sealed(text, padding))).toMatchObject({ reason: expect.stringContaining(advice) });
      expect(await files([sealed(text, padding)], from)).toMatchObject({
        failed: 1,
        said: expect.stringContaining(advice),
      });
    }
  });

  it('is removed by a second recipe that names it', async () => {
    const values = texts.map((text) => sealed(text, padding));
    const { text } = await table(values, [zero, { ...none, padding }]);
    expect(text).toBe(`v\n${texts.map((each) => `<${each}>\n`).join('')}`);
  });
});

it('takes no UTF-16 letter for padding', async () => {
  const stored = sealed(Buffer.from('pan Paweł i Michał', 'utf16le'), 'zero');
  const from = { format: 'dotnet', cipher: 'aes', mode: 'ecb', padding: 'zero', textEncoding: 'utf-16le', key };
  expect((await table([stored], from)).text).toBe('v\n<pan Paweł i Michał>\n');
});

describe('a last byte 0x80', () => {
  it('stops a table where every value has it', async () => {
    const values = ['4012888888881881', 'ann.smith@example.com'].map((text) => sealed(text, 'iso7816'));
    await expect(table(values, zero)).rejects.toThrow("padding: 'iso7816'");
    expect((await table(values, { ...zero, padding: 'zero', trustPassword: true })).reports).toEqual([]);
  });

  it('stops a table of binary values that all have it', async () => {
    const values = [1, 2, 3, 4].map((byte) => sealed([byte, 0xff, 0], 'iso7816'));
    await expect(table(values, { ...zero, trustPassword: true })).rejects.toThrow("padding: 'iso7816'");
  });

  it('is a euro sign beside values that lack it', async () => {
    const values = [euros('the price is 12 '), 'no price was given'].map((text) => sealed(text, 'zero'));
    expect((await table(values, zero)).reports).toEqual([expect.stringContaining('0x80 in 1 value')]);
  });

  it('is nothing special in a UTF-8 letter', async () => {
    expect((await table([sealed('старый двор', 'zero')], zero)).reports).toEqual([]);
    expect(await files([sealed('старый двор '.repeat(300).trim(), 'zero')], zero)).toMatchObject({ migrated: 1 });
  });

  it('gets a warning in a binary file', async () => {
    expect(await files([sealed(Buffer.alloc(200, 1), 'iso7816')], zero)).toMatchObject({
      migrated: 1,
      said: expect.stringContaining("padding: 'iso7816'"),
    });
  });
});
