import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { utf8 } from '../../../testing/bytes.ts';
import { createLoom, decrypt, decryptStream, encrypt, encryptStream, prepare } from '../src/index.ts';

const weak = { format: 'cryptojs', password: 'p' };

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
