import { runInNewContext } from 'node:vm';
import { createRegistry } from '@cipherloom/core';
import { allMacs, allModes } from '@cipherloom/modes';
import { expect, it } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { noble } from '../src/index.ts';

const loom = createRegistry({ providers: [noble], modes: allModes, macs: allMacs, policy: 'legacy' });

// As Node's Buffer looks from inside Jest's jsdom: a subclass of some other Uint8Array.
const ForeignBuffer = runInNewContext('(class Buffer extends Uint8Array {})');
const foreign = (bytes?: Uint8Array) => bytes && ForeignBuffer.from([0, ...bytes]).subarray(1);

it.each(noble.ciphers.map(({ name, mode }) => ({ cipher: name, mode })))(
  '$cipher-$mode takes foreign bytes',
  (spec) => {
    const { keySize, ivSize } = loom.describe(spec);
    const [key, data, iv] = [keySize, 48, ivSize].map((length) => seededBytes(length));
    const aad = /GCM/.test(spec.mode) ? seededBytes(5) : undefined;
    const expected = loom.cipher(spec, key).encrypt(data, { iv, aad });
    const cipher = loom.cipher(spec, foreign(key));
    const message = { iv: foreign(iv), aad: foreign(aad) };
    expect(hex(cipher.encrypt(foreign(data), message))).toBe(hex(expected));
    expect(hex(cipher.decrypt(foreign(expected), message))).toBe(hex(data));
    const output = foreign(new Uint8Array(expected.length));
    expect(hex(cipher.encrypt(foreign(data), { ...message, output }))).toBe(hex(expected));
  },
);

it('takes foreign bytes in blocks and in Poly1305', () => {
  const [key, data] = [seededBytes(32), seededBytes(16)];
  const inPlace = foreign(data);
  loom.blockCipher('AES', foreign(key)).encryptBlocks(inPlace, inPlace);
  expect(hex(inPlace)).toBe(hex(loom.blockCipher('AES', key).encrypt(data)));
  expect(loom.mac('poly1305', foreign(key)).compute(foreign(data))).toEqual(loom.mac('poly1305', key).compute(data));
});
