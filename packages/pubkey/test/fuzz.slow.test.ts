// Damaged input gives a key that works, or a CipherloomError that does not quote it.
import { createPrivateKey } from 'node:crypto';
import { CipherloomError } from '@cipherloom/core';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { importKey } from '../src/index.ts';
import { data, LEGACY } from './support.ts';

const OPTIONS = { passphrase: 'pw', maxIterations: 4096, ...LEGACY };
const rsa = importKey(data('Kexample.org.+008+03526.private'), LEGACY);
const dsa = importKey(data('Kexample.org.+003+25540.private'), LEGACY);
const DER = { encoding: 'der' } as const;
const LOCKED_DER = { type: 'pkcs8', format: 'der', cipher: 'aes-128-cbc', passphrase: 'pw' } as const;

const SAMPLES = {
  'PKCS#1': rsa.export('pkcs1-private', DER),
  'RSA SPKI': rsa.export('spki', DER),
  'DSA SPKI': dsa.export('spki', DER),
  'DSA PKCS#8': dsa.export('pkcs8', DER),
  'DSA traditional': dsa.export('dsa-private', DER),
  PBKDF2: createPrivateKey(rsa.export('pkcs8')).export(LOCKED_DER),
  ...Object.fromEntries(
    Object.entries(JSON.parse(data('openssl-der.json'))).map(([name, text]) => [name, Buffer.from(text, 'base64')]),
  ),
  PEM: rsa.export('pkcs8'),
  'DEK-Info': rsa.export('pkcs1-private', { passphrase: 'pw', cipher: 'des-cbc' }),
  JWK: JSON.stringify(rsa.export('jwk')),
  'RSA DNSKEY': data('Kexample.org.+008+03526.key'),
  'DSA DNSKEY': data('Kexample.org.+003+25540.key'),
  'RSA BIND file': data('Kexample.org.+008+03526.private'),
  'DSA BIND file': data('Kexample.org.+003+25540.private'),
};

function expectKeyOrRefusal(source) {
  let key: ReturnType<typeof importKey>;
  try {
    key = importKey(source, OPTIONS);
  } catch (error) {
    if (!(error instanceof CipherloomError)) throw error;
    expect(error.message).not.toMatch(/[\w+/]{33}|\p{Cc}/u);
    return;
  }
  expect(importKey(key.export('spki')).parameters()).toEqual(key.toPublic().parameters());
  if (key.isPrivate) expect(key.verify('x', key.sign('x'))).toBe(true);
}

it.each(Object.keys(SAMPLES))('survives damage to %s', (name) => {
  const sample = Buffer.from(SAMPLES[name]);
  expect(importKey(sample, OPTIONS).bits).toBe(1024);
  // Most of the structure is near the start.
  const position = fc.oneof(fc.nat(100), fc.nat(sample.length));
  const inserted = fc.oneof(
    fc.uint8Array({ maxLength: 2 }),
    fc.string({ maxLength: 2 }).map((text) => Buffer.from(text)),
  );
  const edit = fc.tuple(position, inserted, fc.constantFrom(undefined, undefined, undefined, 0, 1, 9999));
  const apply = (bytes, [at, insert, removed = insert.length]) =>
    Buffer.concat([bytes.subarray(0, at), insert, bytes.subarray(at + removed)]);
  const edits = fc.array(edit, { minLength: 1, maxLength: 2 });
  fc.assert(
    fc.property(edits, (list) => expectKeyOrRefusal(list.reduce(apply, sample))),
    { seed: 3, numRuns: Number(process.env.FUZZ_RUNS ?? 300) },
  );
});

it('survives any value in a JWK, and any value as the key', () => {
  const member = fc.constantFrom('kty', 'n', 'e', 'd', 'p', 'qi', 'keys', 'oth');
  const jwk = fc.tuple(member, fc.jsonValue()).map(([name, value]) => ({ ...rsa.export('jwk'), [name]: value }));
  fc.assert(fc.property(fc.oneof(jwk, fc.anything(), fc.uint8Array()), expectKeyOrRefusal), { seed: 4, numRuns: 600 });
});

it.each(['-----BEGIN A-----', '-----BEGIN ', ' ', '\\', '=', 'A\n', '( ', '1 ', 'a:', '1 3 8 A\n', ';'])(
  'gets through a full-size input of %j',
  (piece) => {
    const filler = piece.repeat(Math.floor((2 ** 20 - 64) / piece.length));
    for (const start of ['x', '256 3 8 ', 'Private-key-format: ']) {
      expect(() => importKey(`${start}${filler}!`)).toThrow(CipherloomError);
    }
  },
);
