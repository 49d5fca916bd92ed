import { createCipheriv, createDecipheriv } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { expect, it } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { ColumnEvidence } from '../src/evidence/column.ts';
import { checkFile } from '../src/evidence/file.ts';

const STREAM = { authenticated: false, mode: 'CTR', padding: 'none', blockSize: 16, salted: false, transcoded: false };
const CBC = { ...STREAM, mode: 'CBC', padding: 'pkcs7' };

function acceptsFile(content, safeguards = STREAM) {
  const bytes = Buffer.from(content);
  const ends = { start: bytes.subarray(0, 1 << 14), end: bytes.subarray(-2048), length: bytes.length };
  return !codeOf(() => checkFile(safeguards, ends));
}

function acceptsColumn(values, safeguards, failed = 0) {
  const evidence = new ColumnEvidence(safeguards);
  return !codeOf(() => {
    for (const value of values) evidence.add(Buffer.from(value));
    evidence.check(values.length, failed);
  });
}

it.each(
  Object.entries({
    'a line of text': 'Nineteen characters',
    'long Chinese text': '这是一份很长的文件。'.repeat(2000),
    'text in a code page': iconv.encode(
      'Съешь же ещё этих мягких французских булок, да выпей чаю. '.repeat(5),
      'cp1251',
    ),
    'UTF-16': Buffer.from('\ufeffSaved by PowerShell, with a mark\r\n', 'utf16le'),
    'a gzip file': gzipSync(hex(seededBytes(50_000))),
    'a short gzip file': gzipSync(seededBytes(500)),
    'a program': readFileSync(process.execPath).subarray(0, 1 << 16),
  }),
)('a file is accepted that holds %s', (_, content) => {
  expect(acceptsFile(content)).toBe(true);
});

it('no noise is accepted as a file or a value', () => {
  const accepted = [];
  for (let seed = 0; seed < 4000; seed++) {
    const noise = seededBytes(seed % 100 ? 1 + (seed % 40) : 5000, seed);
    // As a wrong key leaves it: one byte of padding, or in ECB the same few blocks over and over.
    const padded = seededBytes(15 + 16 * (seed % 3), seed);
    const repeated = Buffer.alloc(800, seededBytes(16, seed));
    const asUtf16 = Buffer.from(seededBytes(30, seed)).toString('utf16le');
    if (acceptsFile(noise) || acceptsFile(padded, CBC) || acceptsFile(repeated, { ...STREAM, mode: 'ECB' }))
      accepted.push(seed);
    if (acceptsColumn([noise], STREAM) || acceptsColumn([padded], CBC)) accepted.push(seed);
    if (acceptsFile(asUtf16, { ...CBC, transcoded: true })) accepted.push(seed);
  }
  expect(accepted).toEqual([]);
});

it('a wrong IV or mode, which garbles only part of a file, is not accepted', () => {
  expect(acceptsFile(Buffer.concat([seededBytes(16), Buffer.from('The rest is fine. '.repeat(50))]), CBC)).toBe(false);
  expect(acceptsFile(Buffer.concat([Buffer.from('%PDF-1.7\n'), seededBytes(9000)]))).toBe(false);
});

it('a right first block does not vouch for the rest where CFB, OFB and CTR could be confused', () => {
  const [key, iv] = [seededBytes(16), seededBytes(16, 2)];
  const jpeg = Buffer.concat([Buffer.from('ffd8ffe0', 'hex'), seededBytes(9000)]);
  for (const content of [
    gzipSync(hex(seededBytes(50_000))),
    gzipSync(seededBytes(50_000)),
    gzipSync(seededBytes(500)),
    jpeg,
  ]) {
    const misread = createDecipheriv('aes-128-ofb', key, iv).update(
      createCipheriv('aes-128-ctr', key, iv).update(content),
    );
    expect(misread.subarray(0, 16)).toEqual(content.subarray(0, 16));
    expect(acceptsFile(misread, { ...STREAM, mode: 'OFB' })).toBe(false);
    expect(acceptsFile(content, CBC)).toBe(true);
  }
});

it('short values add up only where each is a test of its own', () => {
  const values = ['078-05-1120', '219-09-9999', '457-55-5462'];
  expect(acceptsColumn(values, { ...STREAM, salted: true })).toBe(true);
  expect(acceptsColumn(values, STREAM)).toBe(false);
  expect(acceptsColumn(Array(9).fill(values[0]), { ...STREAM, salted: true })).toBe(false);
  expect(acceptsColumn(['a'], CBC)).toBe(true);
});

it('a lucky value among many that failed is not enough', () => {
  expect(acceptsColumn(['fifteen letters'], CBC)).toBe(true);
  expect(acceptsColumn(['fifteen letters'], CBC, 1_000_000)).toBe(false);
});
