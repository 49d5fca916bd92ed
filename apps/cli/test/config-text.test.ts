import { describe, expect, it } from 'vitest';
import { withPreferences } from '../src/comparing/config-text.ts';

const ENCODINGS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-8 with a BOM': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16LE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE with a BOM': (text) => Buffer.from(`\ufeff${text}`, 'utf16le').swap16(),
};

// «Text» is added, and ‹text› removed.
const EDITS = [
  '{« "prefer": { "AES": "js" } »}',
  '{"policy":"safe"«,"prefer": { "AES": "js" }»}',
  '\n{\r\n\t"$schema" : "é😀\\u0041" «»,\r\n\t"providers": [ "js" ]«,\r\n\t"prefer": { "AES": "js" }»\r\n}\r\n\r\n',
  '{\n  "prefer": {\n    "DES": "forge"«,\n    "AES": "js"»\n  },\n  "policy": "safe"\n}',
  '{ "prefer": { "AES"  :  ‹"node"›«"js"», "DES": "js" } }',
  '{ "prefer": { "AES": "j\\u0073" } }',
  '{ "prefer": { "AES": "node" }, "prefer": { "AES": "node", "AES": ‹"noble"›«"js"» } }',
];

describe.each(Object.entries(ENCODINGS))('in %s', (_name, encode) => {
  it.each(EDITS)('changes only what it must: %j', (edit) => {
    const before = edit.replace(/«.*?»|[‹›]/gs, '');
    const after = edit.replace(/‹.*?›|[«»]/gs, '');
    expect(withPreferences(encode(before), [['AES', 'js']])).toEqual(encode(after));
  });
});
