import { createPublicKey, verify } from 'node:crypto';
import { expect, it } from 'vitest';
import { utf8 } from '../../../test/support/bytes.ts';
import { DsaKey } from '../src/index.ts';
import { DSA_PEM, dsa, expectRefusal, LEGACY, RSA_PEM } from './support.ts';

const { p, q, g, y, x } = dsa.parameters();

it('builds the same key from its numbers, with or without y', () => {
  expect(DsaKey.fromParameters({ p, q, g, y, x }).export('pkcs8')).toBe(DSA_PEM);
  expect(DsaKey.fromParameters({ p, q, g, x }).parameters()).toEqual({ p, q, g, y, x });
  const publicKey = DsaKey.fromParameters({ p, q, g, y });
  expect(publicKey.export('spki')).toBe(createPublicKey(DSA_PEM).export({ type: 'spki', format: 'pem' }));
  expect([publicKey.isPrivate, dsa.toPublic().parameters()]).toEqual([false, { p, q, g, y }]);
});

it.each([
  [512, 160],
  [768, 160],
  [1024, 160],
  [2048, 256],
])('generates a %i-bit key with a %i-bit q that signs with SHA-1', async (bits, divisorBits) => {
  const key = await DsaKey.generateAsync({ bits, ...LEGACY });
  expect([key.bits, key.parameters().q.toString(2).length, key.check()]).toEqual([bits, divisorBits, true]);
  const signature = key.sign('message', { hash: 'sha1', encoding: 'raw' });
  expect(signature).toHaveLength(divisorBits / 4);
  expect(verify('sha1', utf8('message'), { key: key.export('spki'), dsaEncoding: 'ieee-p1363' }, signature)).toBe(true);
});

it.each(['der', 'raw'])('accepts only the right %s signature', (encoding) => {
  const signature = dsa.sign('message', { encoding });
  const accepts = (message, candidate) => dsa.toPublic().verify(message, candidate, { encoding });
  expect([accepts('message', signature), accepts('massage', signature)]).toEqual([true, false]);
  const bad = [signature.with(9, signature[9] ^ 1), signature.subarray(1), Uint8Array.of(...signature, 0)];
  for (const other of [...bad, new Uint8Array(0), new Uint8Array(signature.length)]) {
    expect(accepts('message', other)).toBe(false);
  }
});

it('finds a composite p in a key whose numbers all agree', () => {
  // Squaring p keeps q a divisor of p - 1, and g^p has order q modulo the square.
  const lift = (value) =>
    [...p.toString(2)].reduce((power, bit) => (power * power * (bit === '1' ? value : 1n)) % (p * p), 1n);
  expect(DsaKey.fromParameters({ p: p * p, q, g: lift(g), y: lift(g) }).check()).toBe(false);
});

it.each([
  [{ p, q, g }, 'INVALID_KEY', /y or x/],
  [{ p: p + 2n, q, g, y }, 'INVALID_KEY', /q does not divide/],
  [{ p: p + q, q, g, y }, 'INVALID_KEY', /even/],
  [{ p, q, g: 1n, y }, 'INVALID_KEY', /g does not generate/],
  [{ p, q, g, y: y + 1n }, 'INVALID_KEY', /y is not in/],
  [{ p, q, g, y: g, x }, 'INVALID_KEY', /y is not g\^x/],
  [{ p, q, g, x: q }, 'INVALID_KEY', /x is not less/],
  [{ p, q: 11n, g, y }, 'UNSUPPORTED', /160, 224 or 256/],
  [{ p: p ** 5n, q, g, y }, 'LIMIT', /10000/],
])('names what is wrong with its numbers (%#)', (parameters, code, message) => {
  expectRefusal(() => DsaKey.fromParameters(parameters), code, message);
});

it.each([
  [() => DsaKey.generate({ bits: 1024 }), 'POLICY', /1024-bit/],
  [() => DsaKey.generate({ bits: 2000 }), 'INVALID_CONFIG', /multiple of 64/],
  [() => DsaKey.generate({ divisorBits: 128 }), 'INVALID_CONFIG', /divisorBits/],
  [() => DsaKey.import(RSA_PEM), 'INVALID_KEY', /is RSA, not DSA/],
  [() => dsa.sign('x', { hash: 'sha1' }), 'POLICY', /sha1/],
  [() => dsa.sign('x', { hash: 'md5' }), 'UNSUPPORTED', /SHA-1 or SHA-2/],
  [() => dsa.toPublic().sign('x'), 'INVALID_KEY', /needs a private key/],
  [() => dsa.export('jwk'), 'INVALID_CONFIG', /Unknown DSA key format "jwk"/],
])('refuses misuse (%#)', expectRefusal);
