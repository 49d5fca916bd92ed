import { fileURLToPath } from 'node:url';
import { assertConforms } from '@cipherloom/conformance';
import { loadConfig } from '@cipherloom/core/node';
import { createLoom } from 'cipherloom';
import { expect, it } from 'vitest';
import { hex, unhex, utf8 } from '../../../test/support/bytes.ts';
import { lea } from '../src/index.ts';
import answers from '../vectors.json' with { type: 'json' };

it('conforms, with a published vector for every key size', async () => {
  const { ciphers } = await assertConforms(lea, { answers });
  expect(ciphers).toMatchObject([{ name: 'LEA', heldTo: ['known answers'], unchecked: [] }]);
});

it('loads through a named config file, and gets every mode', async () => {
  const file = fileURLToPath(new URL('../with-lea.json', import.meta.url));
  const loom = createLoom(await loadConfig({ file, env: {} }));
  const [{ key, plaintext, ciphertext }] = answers;

  // CTR turns zeros into the encryption of its IV.
  const ctr = loom.cipher('lea-128-ctr', unhex(key));
  expect(hex(ctr.encrypt(new Uint8Array(16), { iv: unhex(plaintext) }))).toBe(ciphertext);

  const gcm = loom.cipher('lea-128-gcm', unhex(key));
  const iv = new Uint8Array(12);
  expect(gcm.provider).toBe('lea');
  expect(gcm.decrypt(gcm.encrypt(utf8('hello'), { iv }), { iv })).toEqual(utf8('hello'));
});
