import { createCipheriv, createDecipheriv, pbkdf2Sync } from 'node:crypto';
import {
  decrypt,
  decryptStream,
  decryptText,
  encrypt,
  encryptStream,
  encryptText,
  identify,
  prepare,
} from 'cipherloom';
import { parseRecipe } from 'cipherloom/formats';
import { expect, it } from 'vitest';
import { acme } from '../src/index.ts';

const formats = [acme];
const password = 'correct horse';
const text = 'Buy milk, and call the plumber about the tap.';
const options = { formats, format: 'acme', iterations: 1000, password };

/** What the application itself does. */
function writeNote(keySize, iterations) {
  const header = Buffer.concat([Buffer.from('ACME'), Buffer.from(Array.from({ length: 28 }, (_, at) => 200 - 7 * at))]);
  const key = pbkdf2Sync(password, header.subarray(4, 20), iterations, keySize, 'sha256');
  const cipher = createCipheriv(`aes-${8 * keySize}-gcm`, key, header.subarray(20)).setAAD(header);
  return Buffer.concat([header, cipher.update(text), cipher.final(), cipher.getAuthTag()]);
}

function readNote(note) {
  const key = pbkdf2Sync(password, note.subarray(4, 20), 1000, 32, 'sha256');
  const decipher = createDecipheriv('aes-256-gcm', key, note.subarray(20, 32)).setAAD(note.subarray(0, 32));
  decipher.setAuthTag(note.subarray(-16));
  return Buffer.concat([decipher.update(note.subarray(32, -16)), decipher.final()]).toString();
}

async function collect(stream) {
  const chunks = [];
  for await (const chunk of stream) chunks.push(chunk);
  return Buffer.concat(chunks);
}

const note = writeNote(32, 1000);

it('writes what the application reads', async () => {
  expect(readNote(await encrypt(text, options))).toBe(text);
  expect(readNote(await (await prepare(options)).encrypt(text))).toBe(text);
  expect(readNote(await collect(encryptStream([Buffer.from(text)], options)))).toBe(text);
  expect(readNote(Buffer.from(await encryptText(text, options), 'base64'))).toBe(text);
});

it.each([
  ['bytes', note],
  ['hex', Buffer.from(note.toString('hex'))],
  ['wrapped base64 in UTF-16', Buffer.from(`\ufeff${note.toString('base64').replace(/.{64}/g, '$&\r\n')}`, 'utf16le')],
])('reads %s, with no format named', async (_, input) => {
  const unnamed = { ...options, format: undefined };
  expect(await decryptText(input, unnamed)).toBe(text);
  expect(String(await collect(decryptStream([input.subarray(0, 9), input.subarray(9)], unnamed)))).toBe(text);
});

it('is identified with its settings', async () => {
  const input = writeNote(16, 10_000).toString('base64');
  const [best] = await identify(input, { formats, password });
  expect(best).toMatchObject({
    recipe: { format: 'acme', keySize: 16, iterations: 10_000 },
    confidence: expect.closeTo(1),
  });
  expect(await decryptText(input, { ...parseRecipe(best.recipe, { formats }), formats, password })).toBe(text);
  expect(await identify(input, { formats })).toMatchObject([{ reasons: ['It is an Acme note.'] }]);
});

it('has its options checked, and is unknown to a call that does not pass it', async () => {
  await expect(decrypt(note, { ...options, iteration: 5 })).rejects.toThrow(/Unknown key "iteration".*iterations/);
  await expect(decrypt(note, { ...options, password: 'x' })).rejects.toMatchObject({ code: 'DECRYPTION_FAILED' });
  await expect(decrypt(note, { format: 'acme', password })).rejects.toMatchObject({ code: 'UNKNOWN_ALGORITHM' });
});
