import { createCipheriv } from 'node:crypto';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { describe, expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { toWebStream } from '../src/index.ts';
import { toNodeStream } from '../src/node.ts';
import { loom } from './support.ts';

const key = seededBytes(16);
const iv = seededBytes(16, 2);
const data = seededBytes(10_000, 3);
const pieces = (bytes) =>
  Array.from({ length: Math.ceil(bytes.length / 999) }, (_, at) => bytes.subarray(999 * at, 999 * at + 999));

describe.each([
  ['Web', (chunks, session) => ReadableStream.from(chunks).pipeThrough(toWebStream(session))],
  ['Node', (chunks, session) => Readable.from(chunks, { objectMode: false }).pipe(toNodeStream(session))],
])('%s streams', (_kind, through) => {
  it("give OpenSSL's bytes", async () => {
    const reference = createCipheriv('aes-128-cbc', key, iv);
    const expected = Buffer.concat([reference.update(data), reference.final()]);
    const cipher = loom.cipher('aes-128-cbc', key);
    expect(hex(await buffer(through(pieces(data), cipher.encryptor({ iv }))))).toBe(hex(expected));
    expect(hex(await buffer(through(pieces(expected), cipher.decryptor({ iv }))))).toBe(hex(data));
  });

  it('fail with the error of the session', async () => {
    const stream = through(pieces(data), loom.cipher('aes-128-gcm', key).decryptor({ iv }));
    await expect(buffer(stream)).rejects.toMatchObject({ code: 'DECRYPTION_FAILED' });
  });

  it('read an endless source only as fast as they are read', async () => {
    let given = 0;
    function* endless() {
      for (; ; given++) yield new Uint8Array(65_536);
    }
    const reader = through(endless(), loom.cipher('aes-128-ctr', key).encryptor({ iv }))[Symbol.asyncIterator]();
    await reader.next();
    await new Promise((resolve) => setTimeout(resolve, 20));
    expect(given).toBeLessThan(10);
    await reader.return();
  });
});
