import { createPrivateKey, generateKeyPairSync } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { utf8 } from '../../../test/support/bytes.ts';
import * as der from '../src/encoding/der.ts';
import { importKey, RsaKey } from '../src/index.ts';
import { DSA_PEM, data, dsa, expectRefusal, legacyRsa, RSA_PEM, rsa } from './support.ts';

const passphrase = 'pässword';
const nodeKey = createPrivateKey(RSA_PEM);
const locked = (type, cipher) => nodeKey.export({ type, cipher, passphrase, format: 'pem' });
const LOCKED = { pkcs8: locked('pkcs8', 'aes-128-cbc'), 'DEK-Info': locked('pkcs1', 'des-ede3-cbc') };
const { n, e, d } = rsa.parameters();

const SAVED = {
  CRLF: (text) => text.replaceAll('\n', '\r\n'),
  CR: (text) => text.replaceAll('\n', '\r'),
  BOM: (text) => `\ufeff${text}`,
  'BOM as bytes': (text) => utf8(`\ufeff${text}`),
  'UTF-16LE': (text) => Buffer.from(`\ufeff${text}`, 'utf16le'),
  'UTF-16BE without a mark': (text) => Buffer.from(text, 'utf16le').swap16(),
  indented: (text) => text.replace(/^/gm, ' \t'),
  'double-spaced': (text) => `\n${text.replaceAll('\n', ' \n\n')}`,
};
const PASTED = {
  "in .NET's JSON": (pem) => JSON.stringify(pem).replaceAll('+', '\\u002B'),
  ...SAVED,
  'on one line': (text) => text.replaceAll('\n', ' '),
  'without line breaks': (text) => text.replaceAll('\n', ''),
  'with no-break spaces': (text) => text.replaceAll(' ', '\u00a0'),
  'with literal \\n': (text) => `"${text.replaceAll('\n', '\\n')}"`,
  'with literal \\r\\n': (text) => text.replaceAll('\n', '\\r\\n'),
  'escaped twice': (text) => text.replaceAll('\n', '\\\\n'),
  "in PHP's JSON": (text) => JSON.stringify({ private_key: text }).replaceAll('/', '\\/'),
  'amid text': (text) => `0. Bag Attributes\n  name: x\n${text}Regards,\n-- \nAnn`,
  'amid Latin-1 text': (text) => Buffer.from(`Schlüssel:\n${text}`, 'latin1'),
  'after a public key': (text) => dsa.export('spki') + text,
};

describe.each(Object.entries({ plain: RSA_PEM, ...LOCKED }))('%s PEM', (_, pem) => {
  it.each(Object.keys(PASTED))('loads %s', (way) => {
    expect(RsaKey.import(PASTED[way](pem), { passphrase }).export('pkcs8')).toBe(RSA_PEM);
  });
});

describe.each([
  ['JWK', JSON.stringify(rsa.export('jwk'), null, 2)],
  ['bare base64', RSA_PEM.replace(/-----.*\n/g, '')],
  ['DNSKEY', data('Kexample.org.+003+25540.key')],
  ['BIND file', data('Kexample.org.+008+03526.private')],
])('%s', (_, text) => {
  it.each(Object.keys(SAVED))('loads %s', (way) => {
    expect(importKey(SAVED[way](text)).parameters()).toEqual(importKey(text).parameters());
  });
});

describe('formats', () => {
  const pairs = [
    ...['spki', 'pkcs8', 'pkcs1-public', 'pkcs1-private'].map((format) => [format, rsa]),
    ...['spki', 'pkcs8', 'dsa-private'].map((format) => [format, dsa]),
  ];
  it.each(pairs)('%s round-trips as PEM and as DER (%#)', (format, key) => {
    const expected = (/spki|public/.test(format) ? key.toPublic() : key).parameters();
    const bytes = key.export(format, { encoding: 'der' });
    expect(bytes.constructor).toBe(Uint8Array);
    for (const source of [bytes, key.export(format)]) expect(importKey(source).parameters()).toEqual(expected);
  });

  it('reads a JWK without its primes, and a set of one', () => {
    const { p, q, dp, dq, qi, ...short } = rsa.export('jwk');
    expect(RsaKey.import({ keys: [{ ...short, kid: 'a' }] }).export('pkcs8')).toBe(RSA_PEM);
    expect(Object.keys(rsa.toPublic().export('jwk'))).toEqual(['kty', 'n', 'e']);
  });

  it('reads the slips of old tools: a wrong label, zeros for the primes, no sign byte', () => {
    expect(RsaKey.import(rsa.export('spki').replaceAll('PUBLIC', 'RSA PUBLIC')).parameters()).toEqual({ n, e });
    expect(RsaKey.import(der.sequence(...[0n, n, e, d, 0n, 0n, 0n, 0n, 0n].map(der.integer))).export('pkcs8')).toBe(
      RSA_PEM,
    );
    const unsigned = der.encode(der.INTEGER, Buffer.from(n.toString(16), 'hex'));
    expect(RsaKey.import(der.sequence(unsigned, der.integer(e))).parameters()).toEqual({ n, e });
  });
});

describe.each(Object.entries(LOCKED))('a %s passphrase', (_, pem) => {
  it('that is missing has an error of its own', () => {
    expectRefusal(() => RsaKey.import(pem), 'DECRYPTION_FAILED', /encrypted, and no passphrase/);
  });

  it('that is wrong has one error, even when the padding happens to fit', () => {
    for (let guess = 0; guess < 600; guess++) {
      expect(() => RsaKey.import(pem, { passphrase: guess ? `${guess}` : '' })).toThrow(/^The passphrase is wrong/);
    }
  });
});

it('protects PKCS#8 with 600,000 iterations, and refuses a count over maxIterations', () => {
  const bytes = rsa.export('pkcs8', { passphrase, encoding: 'der' });
  expect(createPrivateKey({ key: bytes, format: 'der', type: 'pkcs8', passphrase }).equals(nodeKey)).toBe(true);
  expectRefusal(() => RsaKey.import(bytes, { maxIterations: 599_999 }), 'LIMIT', /600000 iterations.*599999/);
  const at = Buffer.from(bytes).indexOf('02030927c0', 'hex');
  expectRefusal(() => RsaKey.import(bytes.with(at + 2, 0x7f), { passphrase }), 'LIMIT', /allows 2000000/);
});

const foreign = (type, options) => generateKeyPairSync(type, options).privateKey;
const ec = foreign('ec', { namedCurve: 'P-256' });
const rsaDer = rsa.export('pkcs8', { encoding: 'der' });

it.each([
  ['', 'INVALID_KEY', /empty/],
  [undefined, 'INVALID_KEY', /got undefined/],
  ['keys/private.pem', 'INVALID_KEY', /expected the contents/],
  [RSA_PEM.slice(0, 900), 'INVALID_KEY', /END PRIVATE KEY-----" line is missing/],
  [RSA_PEM.replace(/\n.*\n/, '\n'), 'INVALID_KEY', /damaged or cut short/],
  [RSA_PEM.replace('\n', '\n*'), 'INVALID_KEY', /not valid base64/],
  [RSA_PEM.replaceAll('PRIVATE KEY', 'DH PARAMETERS'), 'INVALID_KEY', /holds DH PARAMETERS/],
  [rsaDer.subarray(0, 600), 'INVALID_KEY', /damaged or cut short/],
  [Uint8Array.of(...rsaDer, 0), 'INVALID_KEY', /damaged or cut short/],
  [Uint8Array.of(0x30, 0x83, 0, ...rsaDer.subarray(2)), 'INVALID_KEY', /damaged or cut short/],
  ['{"kty":"RSA","d":"c2VjcmV0', 'INVALID_KEY', /^The key looks like a JWK, but is not valid JSON$/],
  [{ keys: [{}, {}] }, 'INVALID_KEY', /holds 2 keys/],
  [DSA_PEM, 'INVALID_KEY', /is DSA, not RSA/],
  [ec.export({ type: 'pkcs8', format: 'pem' }), 'UNSUPPORTED', /EC/],
  [ec.export({ type: 'sec1', format: 'pem' }), 'UNSUPPORTED', /EC/],
  [ec.export({ format: 'jwk' }), 'UNSUPPORTED', /EC/],
  [foreign('rsa-pss', { modulusLength: 512 }).export({ type: 'pkcs8', format: 'pem' }), 'UNSUPPORTED', /RSA-PSS/],
  ['ssh-rsa AAAAB3NzaC1yc2E me@host', 'UNSUPPORTED', /ssh-keygen/],
  [LOCKED['DEK-Info'].replace('DES-EDE3', 'ROT13'), 'UNSUPPORTED', /ROT13-CBC/],
  [der.sequence(der.integer(n ** 9n), der.integer(e)), 'LIMIT', /limit is 16384/],
  ['A'.repeat(2 ** 20 + 1), 'LIMIT', /1 MiB/],
])('says why it cannot import (%#)', (source, code, message) => {
  expectRefusal(() => RsaKey.import(source), code, message);
});

it.each([
  [() => rsa.toPublic().export('pkcs8'), 'INVALID_KEY', /needs a private key/],
  [() => rsa.export('pkcs1-private', { passphrase }), 'POLICY', /MD5.*pkcs8.*legacy/],
  [() => rsa.export('pkcs8', { passphrase, cipher: 'des-ede3-cbc' }), 'POLICY', /aes-256-cbc.*legacy/],
  [() => rsa.export('pkcs8', { passphrase: '' }), 'INVALID_CONFIG', /empty/],
  [() => rsa.export('pkcs8', { password: 'typo' }), 'INVALID_CONFIG', /password/],
  [() => rsa.export('pkcs8', { cipher: 'aes-128-cbc' }), 'INVALID_CONFIG', /without a passphrase/],
  [() => rsa.export('spki', { passphrase }), 'INVALID_CONFIG', /no passphrase/],
  [() => rsa.export('jwk', { passphrase }), 'INVALID_CONFIG', /cannot have a passphrase/],
  [() => rsa.export('jwk', 'pässword'), 'INVALID_CONFIG', /no options/],
  [() => legacyRsa.export('pkcs1-private', { passphrase, encoding: 'der' }), 'INVALID_CONFIG', /only as PEM/],
  [() => rsa.export('pem'), 'INVALID_CONFIG', /Known: spki/],
])('says why it cannot export (%#)', expectRefusal);

it.each([
  [{ N: 2n, p: 1_000_000n }, 'LIMIT', /iterations/],
  [{ saltSize: 700_000 }, 'LIMIT', /salt of this key has 700000 bytes/],
  [{ N: 3000n }, 'INVALID_KEY', /damaged/],
])('refuses scrypt settings that would take long or cannot work (%#)', (settings, code, message) => {
  const { N = 1024n, p = 1n, saltSize = 8 } = settings;
  const octets = (length) => der.encode(der.OCTET_STRING, new Uint8Array(length));
  const kdf = der.algorithm('1.3.6.1.4.1.11591.4.11', der.sequence(octets(saltSize), ...[N, 1n, p].map(der.integer)));
  const scheme = der.sequence(kdf, der.algorithm('2.16.840.1.101.3.4.1.42', octets(16)));
  const file = der.sequence(der.algorithm('1.2.840.113549.1.5.13', scheme), octets(32));
  expectRefusal(() => RsaKey.import(file, { passphrase }), code, message);
});

it('reads DER with a line end after it, and nothing else there', () => {
  const file = (end) => Buffer.concat([rsa.export('pkcs8', { encoding: 'der' }), utf8(end)]);
  for (const end of ['\n', '\r\n']) expect(RsaKey.import(file(end)).export('pkcs8')).toBe(RSA_PEM);
  expectRefusal(() => RsaKey.import(file('x')), 'INVALID_KEY', /damaged/);
});

it('reads a certificate that has trust settings after it', () => {
  const { n, e } = rsa.parameters();
  const body = der.sequence(der.integer(1n), rsa.export('spki', { encoding: 'der' }));
  const certificate = der.sequence(body, der.algorithm('1.2.3'), der.encode(der.BIT_STRING, Uint8Array.of(0)));
  const base64 = Buffer.concat([certificate, der.sequence(der.sequence())]).toString('base64');
  const pem = `-----BEGIN TRUSTED CERTIFICATE-----\n${base64}\n-----END TRUSTED CERTIFICATE-----`;
  expect(RsaKey.import(pem).parameters()).toEqual({ n, e });
});
