import { expect, it } from 'vitest';
import { parseRecipe } from '../src/open/own-recipe.ts';
import { previewOf } from '../src/open/preview.ts';
import { commandFor, nameToShow } from '../src/open/snippets.ts';

it('puts no invisible character in a command', () => {
  for (const name of ['a\nb', 'a\u202eb', 'a\u001b[2Jb']) {
    expect(commandFor({ format: 'age' }, nameToShow(name))).toBe(
      `cipherloom decrypt message.enc --recipe '{"format":"age"}'`,
    );
  }
});

it('previews text in UTF-16, and cuts between characters', () => {
  expect(previewOf(Buffer.from('\ufeffhé', 'utf16le')).text).toBe('hé');
  expect(previewOf(Buffer.from('€'.repeat(30_000)))).toEqual({ kind: 'text', text: '€'.repeat(21_845), shown: 65_536 });
});

it('shows in hex what is no text, or would mislead as text', () => {
  expect(previewOf(Buffer.from('89504e470d0a1a0aff', 'hex')).text).toBe(
    '000: 89 50 4e 47 0d 0a 1a 0a .PNG....\n008: ff                      .',
  );
  for (const text of ['ab\u0007', 'ab\u202e']) expect(previewOf(Buffer.from(text)).kind).toBe('hex');
});

it.each([
  ["{ format: 'custom' }", /not valid JSON/],
  ['null', /must be an object/],
  ['{ "format": "openssl", "password": "hunter2" }', /^A recipe holds no secret. Remove "password", and use/],
])('refuses the recipe %s', (text, message) => expect(() => parseRecipe(text)).toThrow(message));
