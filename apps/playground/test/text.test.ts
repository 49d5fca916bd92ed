import { expect, it } from 'vitest';
import { parseRecipe } from '../src/open/own-recipe.ts';
import { plainSecret } from '../src/open/plain-secret.ts';
import { previewOf } from '../src/open/preview.ts';
import { commandFor, nameToShow } from '../src/open/snippets.ts';

it('puts no invisible character in a command', () => {
  for (const name of ['a\nb', 'a\u202eb', 'a\u001b[2Jb']) {
    expect(commandFor({ format: 'age' }, nameToShow(name))).toBe(
      `npx cipherloom decrypt message.enc --recipe '{"format":"age"}'`,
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

it.each([
  '0x00017f80feff0a10',
  ' 00017f80feff0a10 ',
  'hex:00017f80feff0a10',
  '00 01 7f 80 fe ff 0a 10',
  '00:01:7f:80:fe:ff:0a:10',
  '00-01-7f-80-fe-ff-0a-10',
  '\\x00\\x01\\x7f\\x80\\xfe\\xff\\x0a\\x10',
  '{ 0x00, 0x01, 0x7f, 0x80, 0xfe, 0xff, 0x0a, 0x10, }',
  '[0x0,0x1,0x7f,0x80,0xfe,0xff,0xa,0x10]',
  '[0, 1, 127, 128, 254, 255, 10, 16]',
  '{0,1,127,-128,-2,-1,10,16}',
])('reads %s as a key', (pasted) => expect(plainSecret(pasted)?.password).toBe('00017f80feff0a10'));

it.each([
  ['base64:AAF/gP7/ChA=', 'AAF/gP7/ChA='],
  [' correct horse\t', 'correct horse'],
  ['correct horse', undefined],
  ['00017f80feff0a10', undefined],
  ['12-34', undefined],
  ['{0,1,127,128,254,256,10,16}', undefined],
  [' ', undefined],
])('gives %j the plain form %j', (pasted, plain) => expect(plainSecret(pasted)?.password).toBe(plain));
