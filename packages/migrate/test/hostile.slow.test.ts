// Tables of every dialect and code page, whose cells are full of what the other dialects take for syntax.
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { compactDecrypt } from 'jose';
import { expect, it } from 'vitest';
import { describeWith } from '../../../test/support/outside.ts';
import { POSTGRES, usePostgres } from '../../../test/support/postgres.ts';
import { MigrationError } from '../src/errors.ts';
import { decryptColumns, encryptColumns } from '../src/node.ts';
import { key, loom, run } from './support.ts';

const TOKEN = /eyJ[\w-]+\.\.[\w-]{16}\.[\w-]*\.[\w-]{22}/g;
const SYNTAX = [...'"\\,;|\t\n {}[]:Nnx1', '\r\n', '\\N', '""', '\\.'];

/** The second bytes of the Asian letters include | \ { } [ and ]. */
const LETTERS = {
  'utf-8': 'é😀',
  'utf-16le': 'é😀',
  'windows-1252': 'é€',
  shift_jis: 'ポソ能ボマーゾｱ',
  gbk: '億誠皘倈乗中',
  gb18030: '億誠😀',
  big5: '功許會院中',
  cp949: '똠한',
  'euc-jp': '能丂',
};

const csv = (separator, quoteAll = false) => ({
  table: 'csv',
  separator,
  cell: (value, hadQuotes = quoteAll) =>
    hadQuotes || /["\r\n]/.test(value) || value.includes(separator) ? `"${value.replaceAll('"', '""')}"` : value,
});
const ESCAPES = { '\n': 'n', '\r': 'r', '\t': 't' };
const copy = (separator) => ({
  table: 'postgres',
  separator,
  cell: (value) =>
    value
      ? [...value].map((c) => (c in ESCAPES || c === '\\' || c === separator ? `\\${ESCAPES[c] ?? c}` : c)).join('')
      : '\\N',
});
const DIALECTS = [
  csv(','),
  csv(';', true),
  csv('\t'),
  csv('|'),
  copy('\t'),
  copy('|'),
  { table: 'jsonl', cell: (value) => JSON.stringify(value) },
];

/** `secretOf` spells the cell of the column. */
function build({ dialect, charset, rows, lineEnd }, secretOf) {
  const { cell, separator, table } = dialect;
  const lines = rows.map(([a, secret, b]) =>
    table === 'jsonl'
      ? `{"a":${cell(a)},"v":${secretOf(secret)},"b":${cell(b)}}`
      : [cell(a), secretOf(secret), cell(b)].join(separator),
  );
  const header = table === 'jsonl' ? [] : [['a', 'v', 'b'].join(separator)];
  return iconv.encode([...header, ...lines, ''].join(lineEnd), charset, { addBOM: charset === 'utf-16le' });
}

const tables = fc.constantFrom(...Object.keys(LETTERS)).chain((charset) => {
  const text = fc.string({
    unit: fc.oneof(fc.constantFrom(...SYNTAX), fc.constantFrom(...LETTERS[charset])),
    maxLength: 3,
  });
  const secret = fc.oneof(
    { weight: 5, arbitrary: fc.tuple(text, text).map((ends) => ends.join('SECRET')) },
    fc.constant(''),
  );
  return fc.record({
    charset: fc.constant(charset),
    dialect: fc.constantFrom(...DIALECTS),
    rows: fc.array(fc.tuple(text, secret, text), { minLength: 1, maxLength: 5 }),
    lineEnd: fc.constantFrom('\n', '\r\n'),
    statesKind: fc.boolean(),
    statesCharset: fc.boolean(),
    chunkSize: fc.constantFrom(1, 7, 1 << 20),
  });
});

async function convert(direction, bytes, options, chunkSize = 1 << 20) {
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkSize) }, (_, at) =>
    bytes.subarray(at * chunkSize, (at + 1) * chunkSize),
  );
  const parts = [];
  for await (const part of direction(chunks, { columns: ['v'], key, loom, report() {}, ...options }).output)
    parts.push(part);
  return Buffer.concat(parts);
}

const open = async (token) => Buffer.from((await compactDecrypt(token, key)).plaintext);

it('after success no value of the column is readable, and every other byte is unchanged', async () => {
  let [succeeded, refused] = [0, 0];
  const property = fc.asyncProperty(tables, async (table) => {
    const { dialect, charset, statesKind, statesCharset, rows, chunkSize } = table;
    const reports = [];
    const options = {
      report: (line) => reports.push(line),
      ...(statesKind && { table: dialect.table, separator: dialect.separator }),
      ...(statesCharset && { charset }),
    };
    const original = build(table, (secret) => dialect.cell(secret));
    const output = await convert(encryptColumns, original, options, chunkSize).catch((error) => error);
    if (output instanceof Error) {
      expect([output instanceof MigrationError, statesKind && statesCharset]).toEqual([true, false]);
      refused++;
      return;
    }
    succeeded++;
    const text = output.toString(charset === 'utf-16le' ? 'utf16le' : 'latin1');
    expect(text).not.toContain('SECRET');
    const tokens = text.match(TOKEN) ?? [];
    const secrets = rows.map(([, secret]) => secret).filter(Boolean);
    expect(tokens).toHaveLength(secrets.length);
    const unused = [...tokens];
    const spell = (secret) => dialect.cell(unused.shift(), dialect.cell(secret)[0] === '"');
    const wasTakenForCsv = dialect.table === 'postgres' && reports.some((line) => /read \d+ values? as CSV/.test(line));
    if (wasTakenForCsv) return;
    expect(output.equals(build(table, (secret) => (secret ? spell(secret) : dialect.cell(''))))).toBe(true);
    if (statesCharset) expect((await Promise.all(tokens.map(open))).map(String)).toEqual(secrets);
    if (statesKind && statesCharset)
      expect((await convert(decryptColumns, output, options)).equals(original)).toBe(true);
  });
  await fc.assert(property, { seed: 14, numRuns: 1500 });
  expect([succeeded > 750, refused > 50]).toEqual([true, true]);
});

it.each(['shift_jis', 'gbk', 'big5'])('a %s character may lie across any boundary of a long table', async (charset) => {
  const letter = [...LETTERS[charset]].find((each) => iconv.encode(each, charset)[1] === 0x7c);
  const table = (value) => iconv.encode(`n|email\n${`${letter.repeat(500)}|${value}\n`.repeat(700)}`, charset);
  expect((await run(table('a'), { charset })).output.equals(table('<a>'))).toBe(true);
});

it('CSV cells are those that csv-parse finds', async () => {
  const body = fc.string({ unit: fc.constantFrom(...',"\na ', '\r\n', '""', ',"', '",'), maxLength: 20, size: 'max' });
  const property = fc.asyncProperty(body, async (rest) => {
    const [table, seen] = [`n,email\n${rest}`, []];
    const { error } = await run(table, {}, ({ text }) => seen.push(text) && 'done');
    fc.pre(!error);
    const rows = parse(table, {
      record_delimiter: ['\r\n', '\n'],
      relax_column_count: true,
      relax_quotes: true,
      from: 2,
    });
    expect(seen).toEqual(rows.filter((row) => row.length > 1).map((row) => row[1]));
  });
  await fc.assert(property, { seed: 3, numRuns: 1000 });
});

describeWith([POSTGRES], 'an export by psql', () => {
  const { psql } = usePostgres();
  const unit = fc.constantFrom(
    ...SYNTAX.filter((each) => each !== 'x'),
    ...LETTERS.shift_jis,
    '\b',
    '\f',
    '\v',
    '\x01',
  );
  const values = fc.sample(fc.string({ unit, minLength: 1, maxLength: 6 }), { seed: 8, numRuns: 200 });
  const rowsOf = (table) => JSON.parse(psql(`SELECT json_agg(t ORDER BY id) FROM ${table} t`).toString());

  it.each([
    ['HEADER', {}, 'UTF8'],
    ['HEADER', { table: 'postgres', charset: 'shift_jis' }, 'SJIS'],
    [
      "DELIMITER '|'",
      { table: 'postgres', separator: '|', header: false, columns: ['3', '4'], charset: 'shift_jis' },
      'SJIS',
    ],
    ['FORMAT csv, HEADER', { columns: ['v'] }, 'UTF8'],
  ])('with %s %j loads back as tokens, and decrypts to the same bytes', async (form, given, encoding) => {
    // A value in quotes would need the kind stated.
    const fitting = values.filter((value) => given.table || !/^".*"$/s.test(value));
    const rows = [...fitting, null].map((v, id) => ({ id, note: values.at(-id), v }));
    psql(
      `SET client_min_messages = error; DROP TABLE IF EXISTS plain, safe;
       CREATE TABLE plain AS SELECT *, convert_to(v, 'UTF8') AS b
         FROM json_to_recordset($rows$${JSON.stringify(rows)}$rows$) AS t (id int, note text, v text);
       CREATE TABLE safe (LIKE plain)`,
    );
    const [options, env] = [{ columns: ['v', 'b'], ...given }, { PGCLIENTENCODING: encoding }];
    const exported = (table) => psql(`COPY (SELECT * FROM ${table} ORDER BY id) TO STDOUT (${form})`, undefined, env);
    const encrypted = await convert(encryptColumns, exported('plain'), options);
    expect((await convert(decryptColumns, encrypted, options)).equals(exported('plain'))).toBe(true);

    psql(`COPY safe FROM STDIN (${form})`, encrypted, env);
    const opened = rowsOf('safe').map(async ({ id, note, v }) => ({ id, note, v: v && String(await open(v)) }));
    expect(await Promise.all(opened)).toEqual(rows);
    expect((await convert(decryptColumns, exported('safe'), options)).equals(exported('plain'))).toBe(true);
  });
});
