import fc from 'fast-check';
import { expect, it } from 'vitest';
import { hex, seededBytes, unhex } from '../../../test/support/bytes.ts';
import { rc4 } from '../src/ciphers/rc4.ts';

const NONE = new Uint8Array(0);
const engineOf = (key: Uint8Array) => rc4.create(key, { rounds: 0 });

it.each([
  ['0102030405', 0, 'b2396305f03dc027ccc3524a0a1118a8'],
  ['0102030405', 4096, 'ff25b58995996707e51fbdf08b34d875'],
  ['0102030405060708090a0b0c0d0e0f10', 0, '9ac7cc9a609d1ef7b2932899cde41b97'],
])('key %s gives the keystream of RFC 6229 at offset %i', (key, offset, keystream) => {
  const engine = engineOf(unhex(key));
  const zeros = new Uint8Array(offset + 16);
  expect(hex(engine.encrypt(zeros, NONE, NONE).subarray(offset))).toBe(keystream);
  expect(hex(engine.decrypt(zeros, NONE, NONE).subarray(offset))).toBe(keystream);
});

it('keeps sessions apart from each other and from whole messages', () => {
  const property = fc.property(
    fc.uint8Array({ minLength: 1, maxLength: 256 }),
    fc.array(fc.uint8Array({ maxLength: 300 })),
    (key, chunks) => {
      const engine = engineOf(key);
      const sessions = [engine.encryptor(NONE, NONE), engine.encryptor(NONE, NONE)];
      const pieces = chunks.map((chunk) => {
        engine.encrypt(chunk, NONE, NONE);
        sessions[0].update(chunk);
        return sessions[1].update(chunk);
      });
      const whole = engine.encrypt(Buffer.concat(chunks), NONE, NONE);
      expect(hex(Buffer.concat([...pieces, sessions[1].final()]))).toBe(hex(whole));
    },
  );
  fc.assert(property, { seed: 4 });
});

it('has no keystream left once destroyed', () => {
  const engine = engineOf(seededBytes(16));
  engine.destroy();
  expect(engine.encrypt(new Uint8Array(64), NONE, NONE)).toEqual(new Uint8Array(64));
});
