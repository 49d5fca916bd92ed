import { gzipSync } from 'node:zlib';
import { beforeEach, vi } from 'vitest';
import { hex, seededBytes, unhex, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, encrypt, identify } from '../src/index.ts';
import { loom } from './support.ts';

// Confidence depends on what the wrong recipes happen to give, so salts and IVs are the same in every run.
beforeEach(() => {
  let seed = 0;
  vi.spyOn(crypto, 'getRandomValues').mockImplementation((bytes) => {
    bytes.set(seededBytes(bytes.length, seed++));
    return bytes;
  });
});

export const HIGH = 0.9;
export const password = 'correct horse';

export const PROSE = 'The tide came in over the flats, and the boats swung round on their moorings. ';

export const PLAINTEXTS = {
  prose: utf8(PROSE.repeat(3)),
  json: utf8('{"id":4711,"email":"ada@example.org","scopes":["read","write"]}'),
  token: utf8('sk_9fXq2LmZ7vTb41RcYw8HdKe05NaUgJ3p'),
  digits: utf8('4000 0566 5566 5556|12/29|318'),
  japanese: utf8('明日の会議は午前十時から第二会議室で行います。'),
  arabic: utf8('سيعقد الاجتماع غدا في الساعة العاشرة صباحا'),
  'UTF-16LE': Uint8Array.from(Buffer.from('Server=db1;User Id=sa;Kennwort=grün', 'utf16le')),
  'UTF-16BE': Uint8Array.from(Buffer.from('Η συνάντηση αρχίζει στις δέκα', 'utf16le').swap16()),
  // "Завтра совещание начнется в десять часов утра, не опаздывайте"
  'Windows-1251': unhex(
    'c7e0e2f2f0e020f1eee2e5f9e0ede8e520ede0f7ede5f2f1ff20e220e4e5f1fff2fc20f7e0f1eee220f3f2f0e02c20ede520eeefe0e7e4fbe2e0e9f2e5',
  ),
  gzip: Uint8Array.from(gzipSync(seededBytes(700, 3))),
  table: new Uint8Array(Uint32Array.from({ length: 60 }, (_, row) => 0x01000000 + 37 * row).buffer),
};

export const seal = (plaintext, recipe, secret = { password }) => encrypt(plaintext, { ...recipe, ...secret, loom });

/** The best answer, and whether it gives exactly this plaintext. */
export async function bestFor(file, plaintext, options = {}) {
  const secret = options.key ? { key: options.key } : { password: options.password ?? password };
  const [best] = await identify(file, { ...options, ...secret, loom });
  const recipe = best && JSON.parse(JSON.stringify(best.recipe));
  const opened = best && (await decrypt(file, { ...recipe, ...secret, loom }).then(hex, String));
  return { ...best, exact: opened === hex(plaintext), said: best?.reasons.join(' ') };
}
