// Headers that no packaged tool writes, held to node:crypto by hand.
import { createCipheriv, createDecipheriv, pbkdf2Sync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { decrypt, decryptStream, encrypt, encryptStream, prepare } from '../src/index.ts';
import { collect, failure, inPieces, loom, textOf } from './support.ts';

const password = 'correct horse';
const run = (cipher, data) => Buffer.concat([cipher.update(data), cipher.final()]);

describe('openssl -saltlen', () => {
  const options = { format: 'openssl', iterations: 3, password, loom };
  const keyed = (create, salt) => {
    const material = pbkdf2Sync(password, salt, 3, 48, 'sha256');
    return create('aes-256-cbc', material.subarray(0, 32), material.subarray(32));
  };

  it.each([1, 7, 8, 9, 16])('reads and writes a salt of %i bytes', async (saltLength) => {
    const salt = seededBytes(saltLength);
    const theirs = Buffer.concat([utf8('Salted__'), salt, run(keyed(createCipheriv, salt), 'text')]);
    expect(textOf(await decrypt(theirs, { ...options, saltLength }))).toBe('text');
    const ours = await encrypt('text', { ...options, saltLength });
    const decipher = keyed(createDecipheriv, ours.subarray(8, 8 + saltLength));
    expect(String(run(decipher, ours.subarray(8 + saltLength)))).toBe('text');
  });

  it.each([
    { iterations: undefined, saltLength: 16 },
    { iterations: undefined, salted: true, salt: '0011' },
    { saltLength: 17 },
    { salted: true, salt: '00'.repeat(17) },
    { saltLength: 8, salt: '0011' },
  ])('refuses %j, which openssl would take otherwise', (recipe) =>
    expect(encrypt('text', { ...options, ...recipe })).rejects.toMatchObject(failure('INVALID_CONFIG', 'salt')),
  );
});

it.each([
  { format: 'mcrypt', cipher: 'rijndael-128', mode: 'ecb', padding: 'pkcs7' },
  { format: 'dotnet', mode: 'ECB' },
])('passes over the IV that a program stored before ECB in $format', async (recipe) => {
  const key = seededBytes(16);
  const ciphertext = run(createCipheriv('aes-128-ecb', key, null), 'text');
  const options = { ...recipe, ivFirst: true, key, loom };
  expect(textOf(await decrypt(Buffer.concat([seededBytes(16, 2), ciphertext]), options))).toBe('text');
  expect(Buffer.from(await encrypt('text', options)).subarray(16)).toEqual(ciphertext);
});

it('opens a stream in pieces of every size', async () => {
  const options = { format: 'dotnet', kdf: 'rfc2898', iterations: 1, saltLength: 9, ivFirst: true, password, loom };
  const plaintext = utf8('Grüße 🙂'.repeat(300));
  const prepared = prepare({ ...options, textEncoding: 'utf-16le', encoding: 'base64', lineLength: 76 });
  const json = JSON.stringify(textOf(await prepared.encrypt(plaintext))).replaceAll('+', '\\u002B');
  for (const file of [Buffer.from(json), Buffer.from(`\ufeff${json}`, 'utf16le')]) {
    for (let size = 1; size < 20; size++) {
      expect(textOf(await collect(prepared.decryptStream(inPieces(file, size))))).toBe(textOf(plaintext));
    }
  }
});

it('copies secrets when it is called, not when it first needs them', async () => {
  const [key, ring] = [seededBytes(32), { a: seededBytes(32) }];
  const [stream, prepared] = [
    encryptStream([utf8('text')], { format: 'sjcl', key, loom }),
    prepare({ keys: ring, loom }),
  ];
  const token = await encrypt('text', { format: 'jwe', keys: ring, loom });
  for (const bytes of [key, ring.a]) bytes.fill(0);
  expect(textOf(await collect(decryptStream(stream, { key: seededBytes(32), loom })))).toBe('text');
  expect(textOf(await prepared.decrypt(token))).toBe('text');
});
