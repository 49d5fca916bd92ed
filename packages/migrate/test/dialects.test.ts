import { describe, expect, it } from 'vitest';
import { run } from './support.ts';

/** In these tables, « and » stand around the values that are to change. */
async function expectMarked(table, options = {}) {
  const { text, error, reports } = await run(table.replace(/[«»]/g, ''), options);
  expect({ text, error }).toEqual({ text: table.replaceAll('«', '<').replaceAll('»', '>'), error: undefined });
  return reports;
}

describe('without a stated kind', () => {
  it.each([
    'n\temail\n"two\nlines"\t«a»\n',
    '"n"\temail\n1\t«a\\nb»',
    'n\temail\n5" disk\t«C:\\Users»\n',
    'n\temail\n"a, b"\t"«c»"\n',
    'n,email\n1,"«Main St\nTown, State»"\n',
    'n\temail\n"a\tb c\nd"\t«token»\n',
  ])('CSV is read as CSV: %j', async (table) => expect(await expectMarked(table)).toEqual([]));

  it.each([
    'n\temail\n"Big\t1\n2 ft 2"\t2\n',
    'n|email\n"Big|1\n2 ft 2"|2\n',
    'n\temail\nC:\\Users\t1\n"Big\t2\n2"\t3\n',
    'n\temail\tm\n"Big\tSECRET\t2"\n',
    'n,email\n"Big,1\n2",\\N\n',
    'n\temail\n"never closed\t1\n',
    'n,email\n"Big,1\n2 ft 2",2\n',
    'n;email;m\n"Big;SECRET;2"\n',
    'n|email|m\na\\|b|SECRET|\n',
    'n,email,m\na\\,b,SECRET,\n',
    `n\temail\n${'1\t2\n'.repeat(70_000)}"Big\t1\n2"\t2\n`,
  ])('a table that reads in two ways is refused: %#', async (table) => {
    expect((await run(table)).error.hints).toEqual([expect.stringContaining("table: 'postgres'")]);
  });
});

describe('where any value is taken, and the kind is not stated', () => {
  const options = { takesAnyValue: true };

  it('an address of two lines is CSV, though each line has the width of a row', async () => {
    expect(await expectMarked('n,to,email\n1,"2 Main St, Apt 3\nTown, NY",«a»\n', options)).toEqual([]);
  });

  it('quotes that may hide any value are refused', async () => {
    expect((await run('n\temail\n"a\tb c\nd"\te\n', options)).said).toMatch(/reads differently/);
  });

  it.each(['n\temail\n1\t"quoted"\n', 'n\temail\n1\t"quoted"\n2\t\\N\n', 'email\n"quoted"\n'])(
    'a quote that CSV does not need is refused: %j',
    async (table) => {
      expect((await run(table, options)).error.hints).toEqual([expect.stringContaining("table: 'postgres'")]);
      expect((await run(table, { ...options, table: 'csv' })).error).toBeUndefined();
    },
  );

  it.each(['n\temail\n1\t"«a, b»"\n', 'n|email\n1|«"Big" Joe»\n', 'n,email\n1,«a\\nb»\n'])(
    'likely CSV gets a warning: %j',
    async (table) => {
      expect(await expectMarked(table, options)).toEqual([expect.stringMatching(/line 2\..*table: 'postgres'/)]);
    },
  );

  it.each([
    '"n"\t"email"\n1\t"«a»"\n',
    'n|email\n"1"|"«a»"\n',
    'n,email\n1,"«a»"\n',
    'n,email\n"a,\nb",«c»\n"d, e",«f»\n',
  ])('clear CSV gets none: %j', async (table) => expect(await expectMarked(table, options)).toEqual([]));
});

it('half a Shift-JIS character is not taken for an escape of COPY', async () => {
  expect((await run(Buffer.from('n|email\n\x83\x7c\x83\x5c|1\n', 'latin1'))).said).toMatch(
    /half a character.*`charset/,
  );
});

it('a second header stops the run only if it moves the column', async () => {
  const { said, text } = await run('id,email\r\n1,a\r\nemail,id\r\nSECRET,2\r\n');
  expect([said, text.includes('SECRET')]).toEqual([expect.stringMatching(/^Line 3 is a second header/), false]);
  await expectMarked('id,email\n1,«a»\nid,«email»\n2,«b»\n');
});

it('half a character does not widen a table with no header', async () => {
  const options = { header: false, separator: '|', columns: ['3'] };
  expect((await run(Buffer.from('1|\x83\x7c|SECRET\n2|b|c\n', 'latin1'), options)).said).toMatch(/half a character/);
  expect((await run(Buffer.from('1|Jos\xe9|a\n2|b|c\n', 'latin1'), options)).error).toBeUndefined();
});

it('a stray separator is noticed in a row whose last value is blank', async () => {
  const { said } = await run('n,email,m\nDoe, J,SECRET,\nAnn,a,b\n');
  expect(said).toMatch(/more values than names in 1 row, first on line 2/);
});

describe('where any value is taken, a row whose extra values are blank', () => {
  const options = { takesAnyValue: true };

  it.each([
    'n,email,m\nDoe, J,SECRET,\nAnn,a,b\n',
    'n,email,m\nDoe, J,SECRET,\nRoe, K,SECRET,\n',
    'n,email,m\nDoe,J,SECRET@x.org,\nAnn,a@b.org,\n',
    'n,email,m\n1,200,SECRET@x.org,,\n7,a@b.org,c,\n',
    'n,email,m\n1,2 Main St, SECRET,\n2,3 High St,\n',
    'k,n,email,m,z\n1,a,b,c,SECRET@x.org,,\n2,Ann,a@b.org,,\n',
  ])('fails if the other rows show that its value has moved: %j', async (table) => {
    const { said, text } = await run(table, options);
    expect(said).toMatch(/^line 2, email: The row has more values than/);
    expect(text).not.toContain('SECRET');
  });

  it.each([
    'n,email,m\n1,«a@x»,b,\n2,«c@x»,d\n',
    'n,email,m\n1,«a@x»,b,,\n2,«c@x»,d,\n',
    'k,n,email,m\n1, Bob,«a@x»,b,\n2,Ann,«c@x»,d\n',
  ])('gets a warning if they do not: %j', async (table) => {
    expect((await expectMarked(table, options))[0]).toMatch(/more values than names in 1 row, first on line 2/);
  });

  it.each([
    'n,email,m\n1,«a», b,\n2,«c»,d,\n',
    'n,email,m\n1,« a», b,\n2,« c», d,\n',
    'n,email\n1,«a»,\n2,«b»\n',
    'n,email,m\n1,«a»,,\n2,«b»,c\n',
  ])('passes if all rows are so, or nothing follows the value: %j', async (table) => {
    expect(await expectMarked(table, options)).toEqual([]);
  });
});

describe('a table with \\N that was encrypted as CSV', () => {
  const decrypted = (table, text, options = {}) => run(table, options, () => ({ text }));

  it.each(['\\N', 'a\\nb', 'C:\\\\dir', '\\\\x0a', 'C:\\dir', 'end\\'])(
    'gets %s back as it was spelled',
    async (value) => {
      const { text, said } = await decrypted('n\temail\n\\N\ttoken\n', value);
      expect(text).toBe(`n\temail\n\\N\t${value}\n`);
      expect(said).toMatch(/backslashes of 1 value unchanged/);
    },
  );

  it('has its quoted tokens opened', async () => {
    expect((await decrypted('n\temail\n\\N\t"token"\n', 'a')).text).toBe('n\temail\n\\N\t"a"\n');
  });

  it('is not what a null in the column, or a stated kind, can mean', async () => {
    expect((await decrypted('n\temail\n1\ttoken\n2\t\\N\n', 'a\\nb')).text).toContain('1\ta\\\\nb\n');
    expect((await decrypted('n\temail\n\\N\ttoken\n', 'a\\nb', { table: 'postgres' })).text).toContain('a\\\\nb');
  });
});

describe('COPY text', () => {
  it('has every escape read', async () => {
    const seen = [];
    await run(
      'email\n\\101\\x42\\q\\b\\f\\v\\\\N\\\n\\.\n\\.\n',
      { table: 'postgres' },
      ({ text }) => seen.push(text) && 'done',
    );
    expect(seen).toEqual(['ABq\b\f\v\\N\n.']);
  });

  it('fails on a row of another width', async () => {
    expect((await run('n\temail\n1\n', { table: 'postgres' })).said).toMatch(/^line 2, email: The row has 1 value,/);
  });
});

describe('a table with no header', () => {
  it.each(['1,«a»\n2,«b»\n', '\n1,5;«a»\n2;«b»\n', '1\t«a»\n2\t\\N\n'])('has its first row changed too: %j', (table) =>
    expectMarked(table, { header: false, columns: ['2'] }),
  );

  it.each([
    ['1,a\n', { columns: ['2'] }, /No header with "2"/],
    ['1,a\n', { columns: ['email'], header: false }, /by number/],
    ['1,a\n', { columns: ['3'], header: false }, /no column 3/],
    ['1,a;b\n', { columns: ['2'], header: false }, /do not show their separator/],
  ])('is not guessed at: %j %j', async (table, options, message) => {
    expect((await run(table, options)).said).toMatch(message);
  });
});

describe('a dotted path', () => {
  it.each([
    ['a.b', '{"a":{"b":"x"},"a.b":"«y»"}\n{"A":{"c":{"b":1},"b":"«z»"}}\n'],
    ['a.b.c', '{"a":{"b.c":"«x»"}}\n{"a.b":{"d":1},"a":{"b":{"c":"«y»"}}}\n'],
    ['a.b', ' {"a":[{"b":"«x»"},[],1,{},{"b":"«y»"}]}\n'],
    ['a.b', '{"a":[[{"b":"«x»"},[{"b":"«y»"}]],{"b":"«z»"}]}\n'],
    ['a.1.b', '{"a":[{"b":"x"},{"b":"«y»"}]}\n'],
  ])('%s in %j', async (path, table) => expect(await expectMarked(table, { columns: [path] })).toEqual([]));

  it('fails in lists that are too deep to search', async () => {
    const row = `{"a":${'['.repeat(17)}{"b":1}${']'.repeat(17)}}\n`;
    expect((await run(row, { columns: ['a.b'] })).said).toMatch(/line 1, a.b: .* more than 16 deep/);
  });

  it('fails where a key on the way occurs twice', async () => {
    expect((await run('{"a":{"b":1},"a":{"b":2}}\n', { columns: ['a.b'] })).said).toMatch(/more than once/);
  });
});

describe('JSON Lines without the key', () => {
  it('get a warning', async () => {
    expect(await expectMarked('{"email":"«a»"}\n{"b":2}\n{}')).toEqual([
      'Warning: "email" is missing from 2 rows, first on line 2.',
    ]);
  });

  it('get one too if an element of a list has it under another path', async () => {
    expect(await expectMarked('{"a":[{"b":"«x»"},{"c":{"b":"y"}}]}\n', { columns: ['a.b'] })).toEqual([
      expect.stringMatching(/^Warning: Line 1 has "a.c.b"/),
    ]);
  });

  it('are never given out while the key may be misspelt, however many they are', async () => {
    const rows = `{"mail":"${'x'.repeat(1 << 20)}"}\n`.repeat(17);
    const { output, said } = await run(rows);
    expect([output.length, said]).toEqual([0, 'No row in the first 16 MiB has the key "email"']);
    expect((await run(`${rows}{"email":"a"}`, { canRetract: true })).text.slice(-15)).toBe('{"email":"<a>"}');
    expect((await run(`${rows}{"email":"a"}`, { takesOnlyTokens: true })).text.slice(-15)).toBe('{"email":"<a>"}');
  });
});
