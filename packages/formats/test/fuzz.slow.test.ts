// Whatever comes in, out comes a result or a CipherloomError.
import { CipherloomError } from '@cipherloom/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hex, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { FORMATS } from '../src/catalog/list.ts';
import { decrypt, decryptStream, encrypt } from '../src/index.ts';
import { collect, inPieces, knownCases, textOf } from './support.ts';

/** Keeps each run quick, and has the ceiling fuzzed too. */
const maxIterations = 1000;
const cheap = knownCases.filter(
  ({ recipe, file }) => !/pbkdf2|10000/.test(JSON.stringify(recipe)) && !/"iter":10000/.test(textOf(file)),
);

const outcome = (result) =>
  result.then(hex, (error) => {
    if (!(error instanceof CipherloomError)) throw error;
    return error.code;
  });

const TOKENS = [
  '"',
  "'",
  '\\',
  '\\/',
  '=',
  ' ',
  '\r\n',
  '{',
  '}',
  ',',
  ':',
  '-',
  '0x',
  'ENC(',
  ')',
  '\ufeff',
  '\0',
  'Salted__',
];
const scrap = fc.oneof(fc.uint8Array({ maxLength: 4 }), fc.constantFrom(...TOKENS).map(utf8));
const edits = fc.array(fc.tuple(fc.oneof(fc.constant(0), fc.nat()), fc.nat(5), scrap), { maxLength: 3 });

function mutate(file, changes) {
  const bytes = [...file];
  for (const [at, removed, added] of changes) bytes.splice(at % (bytes.length + 1), removed, ...added);
  return Uint8Array.from(bytes);
}

it('reads damaged messages, the same whole as streamed', async () => {
  const saving = fc.constantFrom('latin1', 'utf16le');
  const encodings = fc.constantFrom(undefined, undefined, undefined, 'binary', 'hex', 'base64');
  const property = fc.asyncProperty(
    fc.tuple(fc.constantFrom(...cheap), saving, edits, fc.option(fc.nat(80), { freq: 2 }), encodings, fc.nat(40)),
    async ([known, saved, changes, cut, encoding, size]) => {
      const file = mutate(Buffer.from(Buffer.from(known.file).toString('latin1'), saved), changes).slice(
        0,
        cut ?? undefined,
      );
      const options = { ...known.options, encoding, maxIterations };
      const whole = await outcome(decrypt(file, options));
      expect(await outcome(collect(decryptStream(inPieces(file, size + 1), options)))).toBe(whole);
      await outcome(decrypt(textOf(file), options));
      await outcome(decrypt(file, { password: 'p', loom: options.loom, maxIterations }));
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 3000 });
});

it("gives no other plaintext for SJCL's JSON with any value changed", async () => {
  const { file, options, plaintext } = cheap.find(({ recipe }) => recipe.format === 'sjcl');
  const envelope = JSON.parse(textOf(file));
  const values = fc.oneof(
    fc.jsonValue(),
    fc.base64String({ maxLength: 28 }),
    fc.constantFrom(0, 64, 96, 128, 1e300, 'gcm', undefined),
  );
  const property = fc.asyncProperty(fc.constantFrom(...Object.keys(envelope)), values, async (key, value) => {
    const result = await outcome(decrypt(JSON.stringify({ ...envelope, [key]: value }), { ...options, maxIterations }));
    expect(result).toMatch(new RegExp(`^(${hex(plaintext)}|[A-Z_]+)$`));
  });
  await fc.assert(property, { seed: 2, numRuns: 1000 });
});

it('takes any recipe, and opens whatever it agrees to write', async () => {
  const names = knownCases.flatMap(({ recipe }) => Object.values(recipe));
  const plausible = fc.constantFrom(
    ...names,
    '',
    'none',
    'gcm',
    'xts',
    'aes-128-xts',
    'aes-128-ccm',
    'utf-16le',
    true,
    false,
    1,
    8,
    16,
    24,
    128,
  );
  const values = fc.oneof(
    { arbitrary: plausible, weight: 6 },
    fc.anything(),
    fc.nat(40).map((length) => seededBytes(length)),
  );
  const change = fc.tuple(fc.nat(), values);
  const property = fc.asyncProperty(
    fc.constantFrom(...cheap),
    fc.array(change, { maxLength: 2 }),
    async (known, changes) => {
      const { fields, secrets } = FORMATS.find(({ name }) => name === known.recipe.format);
      const keys = [...Object.keys({ ...fields, ...secrets }), 'lineLength'];
      const changed = Object.fromEntries(changes.map(([index, value]) => [keys[index % keys.length], value]));
      const options = { ...known.options, ...changed, maxIterations };
      await outcome(decrypt(known.file, options));
      const plaintext = utf8('0123456789abcdef'.repeat(2));
      const written = encrypt(plaintext, options);
      if (/^[A-Z_]+$/.test(await outcome(written))) return;
      expect(await decrypt(await written, options)).toEqual(plaintext);
    },
  );
  await fc.assert(property, { seed: 3, numRuns: 3000 });
});
