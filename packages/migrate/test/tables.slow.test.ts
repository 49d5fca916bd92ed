import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { hex } from '../../../test/support/bytes.ts';
import { MigrationError } from '../src/errors.ts';
import { marking, run } from './support.ts';

/** In these tables, « and » stand around the values that are to change. */
const before = (table) => table.replace(/[«»]/g, '');
const after = (table) => table.replaceAll('«', '<').replaceAll('»', '>');

describe('only the column changes in', () => {
  it.each(
    Object.entries({
      'plain CSV': 'id,email\n1,«a@x»\n2,\n',
      'needless and needed quotes': '"id",email,z\n"1","«a,""b""»",""\n2,"«two\r\nlines»","x\ny"\n3,"",5" disk\n',
      'semicolons with decimal commas': 'price;email\r\n1,50;«a,b»\r\n',
      'a space after each separator': '"id", "email", n\n1, "«a, b»", 2\n2,«c»,\n3, , 4\n',
      'values that start with a space': 'id,email\n1,« a»\n',
      tabs: 'a,b\temail\n1,2\t«a»\n',
      pipes: 'email|n\n«a»|1\n',
      'a sep= line': 'sep=:\r\nid:email\r\n1:«a»\r\n',
      'mixed line ends and none at the end': 'id,email\r\n1,«a»\n2,«b»\r3,"«c»"',
      'titles and blank rows': 'Customers, March\n\nEmail,,\n,,\nid,email,n\n\n1,«a»,2\n,,\n\n',
      'a title with a stray quote': '"Big" list\nid;email\n1;«a»\n',
      'short and long rows': 'id,email,n\n2,«a»\n3,«b»,4,,\n',
      'a name in another case, with spaces': 'id, EMail \n1,«a»\n',
      'names that differ in case only': 'Email,email\na,«b»\n',
      'a value that equals the name': 'email,n\n«a»,1\n«email»,2\n',
      'one column': 'email\n«a»\n\n«b;c»\n',
      'no rows': 'id,email',
      'JSON Lines': '{"n":12345678901234567890123,"z":1.0e3 , "email" :\t"«a»" }\r\n\n{"email":null}',
      'JSON with the key nested and in text':
        '{"u":{"email":"a"},"l":[{"email":1},"}"],"s":"\\"email\\":","email":"«b»"}\n',
      'JSON with the key in another spelling': '{"EMAIL":"«a»"}\n{"\\u0065mail":"«b\\n\\"»"}\n',
    }),
  )('%s', async (_, table) => {
    expect(await run(before(table))).toMatchObject({ text: after(table), reports: [], error: undefined });
  });

  const encodings = {
    'UTF-8': (text) => Buffer.from(text),
    'UTF-8 with a mark': (text) => Buffer.from(`\ufeff${text}`),
    'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
    'UTF-16BE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
    'UTF-16LE with no mark': (text) => Buffer.from(text, 'utf16le'),
  };
  it.each(Object.keys(encodings))('%s, however it is cut', async (name) => {
    for (const table of ['"Straße",n\r\n«Jörg 😀»,é\r\n', '{"n":"é","straße":"«Jörg 😀»"}\r\n']) {
      const { output } = await run(encodings[name](before(table)), { columns: ['Straße'] }, marking, 1);
      expect(hex(output)).toBe(hex(encodings[name](after(table))));
    }
  });

  it.each([
    ['windows-1252', 'Größe', '5 €'],
    ['windows-1251', 'Имя', 'Пётр'],
    ['shift_jis', '名前', '表ソ'],
  ])('%s, whose values are read as text', async (charset, name, value) => {
    const seen = [];
    const watching = (found) => seen.push(found.text) && marking(found);
    const table = `${name};x\n«${value}»;${value}\n`;
    const { output } = await run(iconv.encode(before(table), charset), { columns: [name], charset }, watching);
    expect(seen).toEqual([value]);
    expect(hex(output)).toBe(hex(iconv.encode(after(table), charset)));
  });

  it('a legacy file whose column is ASCII, with no code page named', async () => {
    const { output } = await run(Buffer.from('n\xe4me,email\nJ\xf6rg,a\n', 'latin1'));
    expect(output.toString('latin1')).toBe('n\xe4me,email\nJ\xf6rg,<a>\n');
  });

  it('generated tables, long enough to span many batches', async () => {
    const cell = fc.tuple(fc.string({ unit: fc.constantFrom(...'ab,;"\r\n é\t'), maxLength: 5 }), fc.boolean());
    const row = fc.tuple(fc.tuple(cell, cell, cell), fc.constantFrom('\n', '\r\n', '\r'));
    const tables = fc.tuple(fc.array(row, { minLength: 1 }), fc.constantFrom(',', ';', '\t'), fc.nat(9));
    const property = fc.asyncProperty(tables, async ([rows, separator, draw]) => {
      const spell = ([value, quote]) =>
        quote || /["\r\n]/.test(value) || value.includes(separator) ? `"${value.replaceAll('"', '""')}"` : value;
      const build = (change) => {
        const body = rows.map(
          ([[a, [b, quote], c], end]) => [a, [change(b), quote], c].map(spell).join(separator) + end,
        );
        return `${['a', 'email', 'c'].join(separator)}\n${body.join('').repeat(draw ? 1 : 30_000 / rows.length)}`;
      };
      const { text, error } = await run(build((value) => value));
      expect(error).toBeUndefined();
      expect(text === build((value) => value && `<${value}>`)).toBe(true);
    });
    await fc.assert(property, { seed: 1, numRuns: 60 });
  }, 30_000);

  it('long JSON Lines, whose failing line is counted right', async () => {
    const { said, text } = await run(`${'{"email":"abc"}\r\n'.repeat(40_000)}{"email":\r\n`, { skipFailed: true });
    expect(said).toMatch(/^line 40001, email: The line is not one JSON object\n$/);
    expect(text === `${'{"email":"<abc>"}\r\n'.repeat(40_000)}{"email":\r\n`).toBe(true);
  });
});

describe('a table that cannot be read safely', () => {
  const legacy = (text) => Buffer.from(text, 'latin1');

  it.each([
    ['email,n,email\nSECRET,1,b\n', /ambiguous: it names columns 1 and 3/],
    ['Email,EMAIL\nSECRET,b\n', /ambiguous/],
    ['id,mail\n1,SECRET\n', /No header with "email"/],
    ['kind,value\nphone,SECRET\nemail,b\n', /Line 3 has "email", but the rows above/],
    ['Export of name, email\nid;name;email\n1;a;SECRET\n', /header could be line 1 or line 2/],
    ['# staff\n{"email":"SECRET"}\n', /line 1, email: The line is not one JSON object/],
    ['email,a;email\nSECRET\n', /separator could be either/],
    ['id,email\n1,"a\nb"\n2,"SECRET\n3,c\n', /Line 4 has a quote that is never closed/],
    ['id,email\n"1,a\n2,SECRET\n3,"c"\n', /Line 2 has a quote/],
    [legacy('id,email\n1,SECRET\xf6\n'), /line 2, email: The value is not UTF-8: .*`charset/],
    ['{"email":"SECRET","email":"b"}\n', /line 1, email: The row has this key more than once/],
    ['{"email":"a"}\n["SECRET"]\n', /line 2, email: The line is not one JSON object/],
    ['{"user":{"email":"SECRET"}}\n', /No row has the key "email"/],
    ['[\n{"email":"SECRET"}]', /one JSON document/],
    ['PK\x03\x04SECRET', /spreadsheet/],
    ['\n', /empty/],
    [Buffer.from('\ufeffemail\nSECRET', 'utf16le').subarray(0, -1), /UTF-16/],
  ])('is refused with its cause, and none of its values get out: %#', async (table, message) => {
    const { error, said, text } = await run(table, {}, () => ({ text: 'x' }));
    expect(error).toBeInstanceOf(MigrationError);
    expect(said).toMatch(message);
    expect(said + text).not.toContain('SECRET');
  });

  it('is not given characters in another encoding than its own', async () => {
    const [table, snowman] = [legacy('n\xe4me,email\n1,a\n'), () => ({ text: '☃' })];
    expect((await run(table, {}, snowman)).said).toMatch(/table is not UTF-8/);
    expect((await run(table, { charset: 'latin1' }, snowman)).said).toMatch(/characters that latin1 lacks/);
  });

  it('can have its header line stated', async () => {
    expect((await run('from,Ann\nid,email\n1,a\n', { headerLine: 2 })).text).toBe('from,Ann\nid,email\n1,<a>\n');
  });

  it('gets a warning for rows with more values than names', async () => {
    expect((await run('name,email\nDoe, J,a\n')).said).toMatch(/more values than names in 1 row, first on line 2/);
  });

  it('gets a warning for rows that lack the column, and fails if all do', async () => {
    expect(await run('id,email\n\nb\n1,a\n')).toMatchObject({
      text: 'id,email\n\nb\n1,<a>\n',
      reports: ['Warning: the column is missing from 1 row, first on line 3.'],
    });
    expect((await run('id;email\n1,a\n2,b\n')).error.message).toBe('Every row ends before the column');
  });

  it.each(['id,email\n1,"', '{"email":"a"}\n{"email":"'])('stops at the limit on a row', async (start) => {
    expect((await run(start + 'x'.repeat(17 << 20))).said).toMatch(/row on line 2 is over the limit of 16 MiB/);
  });

  it('is never written with a row that could not be read again', async () => {
    expect((await run('email\na\n', {}, () => ({ text: 'x'.repeat(16 << 20) }))).said).toMatch(/line 2.*grow past/);
  });

  it('comes through unchanged or with a MigrationError, whatever it holds', async () => {
    const unit = fc.constantFrom(...',;"\r\n\0 {}[]:\\é', 'email', '"email"', '"email":', '1', '""', 'sep=');
    const start = fc.constantFrom('', 'a,email\n', '{"email":1}\n{');
    const property = fc.asyncProperty(start, fc.string({ unit, maxLength: 25, size: 'max' }), async (head, rest) => {
      const { text, error } = await run(head + rest, {}, () => 'done');
      if (error) expect(error).toBeInstanceOf(MigrationError);
      else expect(text).toBe(head + rest);
    });
    await fc.assert(property, { seed: 2, numRuns: 700 });
  }, 30_000);
});
