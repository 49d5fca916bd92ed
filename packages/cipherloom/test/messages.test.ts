import { createCipheriv } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { utf8 } from '../../../test/support/bytes.ts';
import { createLoom, decrypt, decryptStream, encrypt, encryptStream, prepare, prepareJwe } from '../src/index.ts';

const weak = { format: 'cryptojs', password: 'p' };

function wiping(bytes, pending) {
  bytes.fill(0);
  return pending;
}

describe('messages', () => {
  it('default to the safe policy, which reads what it will not write', async () => {
    await expect(encrypt('text', weak)).rejects.toMatchObject({ code: 'POLICY' });
    const message = await encrypt('text', { ...weak, policy: 'legacy' });
    expect(await decrypt(message, weak)).toEqual(utf8('text'));
    expect(await (await prepare(weak)).decrypt(message)).toEqual(utf8('text'));
  });

  it('run on the loom that they are given', async () => {
    const loom = createLoom({ providers: ['tweetnacl'], policy: 'legacy' });
    await expect(encrypt('text', { ...weak, loom })).rejects.toThrow(/provider/);
  });

  it('stream', async () => {
    const message = encryptStream(Readable.from([utf8('te'), utf8('xt')]), { ...weak, policy: 'legacy' });
    expect(String(await buffer(decryptStream(message, weak)))).toBe('text');
  });

  it.each([undefined, 'password', { ...weak, policy: 'lax' }, { ...weak, policy: 'safe', loom: createLoom() }])(
    'refuse unusable options (%#)',
    (options) => expect(decrypt('', options)).rejects.toMatchObject({ code: 'INVALID_CONFIG' }),
  );
});

describe('a key that its owner wipes right after the call', () => {
  const recipe = { format: 'openssl', cipher: 'aes-128-ctr', iv: '00'.repeat(16), policy: 'legacy' };
  const fresh = () => new Uint8Array(16).fill(7);
  const expected = createCipheriv('aes-128-ctr', fresh(), new Uint8Array(16)).update('text');

  it.each([
    ['encrypt', (key) => encrypt('text', { ...recipe, key })],
    ['encryptStream', (key) => buffer(wiping(key, encryptStream([utf8('text')], { ...recipe, key })))],
    ['prepare', async (key) => (await prepare({ ...recipe, key })).encrypt('text')],
  ])('still serves %s', async (_, call) => {
    const key = fresh();
    expect(Buffer.from(await wiping(key, call(key)))).toEqual(expected);
  });

  it('still serves from within a key ring', async () => {
    const key = new Uint8Array(32).fill(7);
    const jwe = await wiping(key, prepareJwe({ keys: { a: key } }));
    expect(await decrypt(jwe.encrypt('text'), { keys: { a: new Uint8Array(32).fill(7) } })).toEqual(utf8('text'));
  });

  it('is no different from data that is wiped', async () => {
    const data = utf8('text');
    expect(Buffer.from(await wiping(data, encrypt(data, { ...recipe, key: fresh() })))).toEqual(expected);
  });
});
