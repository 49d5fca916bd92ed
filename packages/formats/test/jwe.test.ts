import { CipherloomError, createLoom } from 'cipherloom';
import fc from 'fast-check';
import { CompactEncrypt, compactDecrypt, decodeProtectedHeader } from 'jose';
import { describe, expect, it } from 'vitest';
import { codeOf, seededBytes, utf8 } from '../../../test/support/bytes.ts';
import { base64url } from '../src/encoding/strict-base64.ts';
import { decrypt, encrypt, generateJweKey, prepareJwe } from '../src/index.ts';

const loom = createLoom();
const [key, otherKey] = [seededBytes(32, 1), seededBytes(32, 2)];
const text = (bytes) => new TextDecoder().decode(bytes);
const jwe = (options) => prepareJwe({ loom, ...options });
const byJose = (value, header = {}, options = undefined) =>
  new CompactEncrypt(value).setProtectedHeader({ alg: 'dir', enc: 'A256GCM', ...header }).encrypt(key, options);
const withHeader = (token, header) =>
  token.replace(/^[^.]*/, Buffer.from(JSON.stringify(header)).toString('base64url'));

describe('jose', () => {
  it('opens our tokens, and we open its', async () => {
    const label = fc.option(fc.string({ unit: 'grapheme', minLength: 1 }), { nil: undefined });
    const property = fc.asyncProperty(fc.uint8Array({ maxLength: 300, size: 'max' }), label, label, check);
    async function check(value, kid, context) {
      const options = { loom, format: 'jwe', key, kid, context };
      const opened = await compactDecrypt(await encrypt(value, options), key);
      expect(new Uint8Array(opened.plaintext)).toEqual(value);
      expect(opened.protectedHeader).toEqual({ alg: 'dir', enc: 'A256GCM', kid, ctx: context });
      expect(await decrypt(await byJose(value, { kid, ctx: context }), options)).toEqual(value);
    }
    await fc.assert(property, { seed: 1, numRuns: 100, examples: [[new Uint8Array(), undefined, undefined]] });
  });

  it('agrees on long values, which are handled piece by piece', async () => {
    const options = { loom, format: 'jwe', keys: { old: otherKey, new: key }, kid: 'new' };
    const values = [0, 1, 2].map((extra) => seededBytes(6 * 49_152 + extra, extra));
    for (const [at, token] of (await Promise.all(values.map((value) => encrypt(value, options)))).entries()) {
      expect(Buffer.compare((await compactDecrypt(token, key)).plaintext, values[at])).toBe(0);
    }
    const tokens = await Promise.all(values.map((value) => byJose(value)));
    const opened = await Promise.all(tokens.map((token) => decrypt(token, options)));
    expect(opened.map((value, at) => Buffer.compare(value, values[at]))).toEqual([0, 0, 0]);

    const withDigit = (digit) => tokens[0].slice(0, 200_000) + digit + tokens[0].slice(200_001);
    const altered = withDigit(tokens[0][200_000] === 'A' ? 'B' : 'A');
    await expect(decrypt(altered, options)).rejects.toMatchObject({ code: 'DECRYPTION_FAILED' });
    await expect(decrypt(withDigit('*'), options)).rejects.toMatchObject({ code: 'INVALID_INPUT' });
    await expect(decrypt(tokens[0], { ...options, context: 'a' })).rejects.toThrow('has no context');
  });

  it('takes a generated JWK as it is', async () => {
    const jwk = generateJweKey();
    const { plaintext, protectedHeader } = await compactDecrypt(jwe({ key: jwk }).encrypt('Grüße', 'json'), jwk);
    expect(text(plaintext)).toBe('Grüße');
    expect(protectedHeader).toMatchObject({ kid: jwk.kid, cty: 'json' });
  });

  it('may mark the context as critical', async () => {
    const token = await byJose(utf8('x'), { ctx: 'a', crit: ['ctx'] }, { crit: { ctx: true } });
    expect(text(jwe({ key, context: 'a' }).decrypt(token))).toBe('x');
  });
});

describe('JWE', () => {
  it('never repeats an IV', () => {
    const tokens = jwe({ key });
    expect(new Set(Array.from({ length: 1000 }, () => tokens.encrypt('same').split('.')[2])).size).toBe(1000);
  });

  it('opens a token without a format, however it was saved', async () => {
    const token = jwe({ key }).encrypt('value');
    for (const saved of [token, `"${token}"\r\n`, utf8(`\ufeff${token}\n`), Buffer.from(`\ufeff${token}`, 'utf16le')]) {
      expect(text(await decrypt(saved, { loom, key }))).toBe('value');
    }
  });

  it.each([
    ['users.email', 'users.name'],
    ['users.email', undefined],
    [undefined, 'users.email'],
  ])('with the context %s fails under %s, even with its header rewritten', (written, read) => {
    const token = jwe({ key, context: written }).encrypt('x');
    const reader = jwe({ key, context: read });
    expect(() => reader.decrypt(token)).toThrow(/context/);
    expect(codeOf(() => reader.decrypt(token))).toBe('DECRYPTION_FAILED');
    expect(() => reader.decrypt(withHeader(token, { alg: 'dir', enc: 'A256GCM', ctx: read }))).toThrow(/altered/);
  });

  it('rotates: the first key of a set encrypts, and all of them decrypt', () => {
    const [old, next] = [generateJweKey('2025'), generateJweKey('2026')];
    const before = jwe({ key: old }).encrypt('x');
    const file = Buffer.from(`\ufeff${JSON.stringify({ keys: [next, old] })}\r\n`, 'utf16le');
    const ring = jwe({ keys: file });
    expect(ring.open(before)).toEqual({ plaintext: utf8('x'), current: false });
    const after = ring.encrypt('x');
    expect(decodeProtectedHeader(after).kid).toBe('2026');
    expect(ring.open(after).current).toBe(true);
    expect(() => jwe({ key: old }).decrypt(after)).toThrow(/kid "2026"/);
  });

  it('needs a kid to choose among keys in an object, and tries them all on a token without one', () => {
    const keys = { 2026: otherKey, 2025: key };
    expect(codeOf(() => jwe({ keys }).encrypt('x'))).toBe('INVALID_CONFIG');
    expect(text(jwe({ key: otherKey }).decrypt(jwe({ keys, kid: '2026' }).encrypt('x')))).toBe('x');
    expect(text(jwe({ keys }).decrypt(jwe({ key: otherKey }).encrypt('x')))).toBe('x');
  });

  it('neither changes nor keeps the key it is given, and stops once destroyed', () => {
    const mine = key.slice();
    const tokens = jwe({ key: mine });
    expect(mine).toEqual(key);
    mine.fill(0);
    expect(text(jwe({ key }).decrypt(tokens.encrypt('x')))).toBe('x');
    tokens.destroy();
    expect(() => tokens.encrypt('x')).toThrow(CipherloomError);
  });

  it.each([
    [{ key: key.subarray(16) }, 'INVALID_KEY'],
    [{ key: 'a password of thirty-two letters' }, 'INVALID_KEY'],
    [{ key: { ...generateJweKey(), alg: 'HS256' } }, 'INVALID_KEY'],
    [{ keys: { keys: [] } }, 'INVALID_KEY'],
    [{ keys: { keys: [generateJweKey('a'), generateJweKey('a')] } }, 'INVALID_KEY'],
    [{ keys: '{"k": secret' }, 'INVALID_KEY'],
    [{ keys: { a: key }, kid: 'b' }, 'INVALID_KEY'],
    [{ key, keys: { a: key } }, 'INVALID_CONFIG'],
    [{ key, context: '' }, 'INVALID_CONFIG'],
    [{ key, contxt: 'a' }, 'INVALID_CONFIG'],
    [{}, 'INVALID_CONFIG'],
  ])('refuses bad options, case %#', (options, code) => {
    expect(codeOf(() => jwe(options))).toBe(code);
  });
});

describe('A128GCM and A192GCM', () => {
  it('opens the example of RFC 7520, section 5.6', async () => {
    const jwk = {
      kty: 'oct',
      kid: '77c7e2b8-6e13-45cf-8672-617b5b45243a',
      alg: 'A128GCM',
      k: 'XctOhJAkA-pD9Lh7ZgW_2A',
    };
    const token =
      'eyJhbGciOiJkaXIiLCJraWQiOiI3N2M3ZTJiOC02ZTEzLTQ1Y2YtODY3Mi02MTdiNWI0NTI0M2EiLCJlbmMiOiJBMTI4R0NNIn0..refa467QzzKx6QAB.JW_i_f52hww_ELQPGaYyeAB6HYGcR559l9TYnSovc23XJoBcW29rHP8yZOZG7YhLpT1bjFuvZPjQS-m0IFtVcXkZXdH_lr_FrdYt9HRUYkshtrMmIUAyGmUnd9zMDB2n0cRDIHAzFVeJUDxkUwVAE7_YGRPdcqMyiBoCO-FBdE-Nceb4h3-FtBP-c_BIwCPTjb9o0SbdcdREEMJMyZBH8ySWMVi1gPD9yxi-aQpGbSv_F9N4IZAxscj5g-NJsUPbjk29-s7LJAGb15wEBtXphVCgyy53CoIKLHHeJHXex45Uz9aKZSRSInZI-wjsY0yu3cT4_aQ3i1o-tiE-F8Ios61EKgyIQ4CWao8PFMj8TTnp.vbb32Xvllea2OtmHAdccRQ';
    for (const given of [jwk, Buffer.from(jwk.k, 'base64url')]) {
      expect(text(await decrypt(token, { loom, key: given }))).toMatch(/^You can trust us .* friends, Frodo\.$/);
    }
  });

  it.each([16, 24])("reads jose's tokens under %i bytes, and writes only under the full key", async (size) => {
    const short = key.subarray(0, size);
    const header = { alg: 'dir', enc: `A${8 * size}GCM` };
    const token = await new CompactEncrypt(utf8('old')).setProtectedHeader(header).encrypt(short);
    const tokens = jwe({ keys: { old: short, new: otherKey } });
    expect(tokens.open(token)).toEqual({ plaintext: utf8('old'), current: false });
    expect(decodeProtectedHeader(tokens.encrypt('x'))).toEqual({ alg: 'dir', enc: 'A256GCM', kid: 'new' });
    await expect(encrypt('x', { loom, format: 'jwe', key: short })).rejects.toThrow(`32 bytes, got ${size}`);
    expect(() => jwe({ key }).decrypt(token)).toThrow(`needs a key of ${size} bytes`);
  });
});

describe('a JWK set', () => {
  it('skips HMAC keys that only their size marks, but not a key whose kty is mistyped', () => {
    const [newer, older] = [generateJweKey('new'), generateJweKey('old')];
    const forHmac = [20, 128].map((size) => ({ kty: 'oct', k: text(base64url.encode(seededBytes(size))) }));
    expect(decodeProtectedHeader(jwe({ keys: { keys: [...forHmac, older] } }).encrypt('x')).kid).toBe('old');
    for (const kty of ['OCT', undefined]) {
      expect(() => jwe({ keys: { keys: [{ ...newer, kty }, older] } })).toThrow('"kty": "oct"');
    }
  });

  const [ours, older] = [generateJweKey('ours'), generateJweKey('older')];
  const foreign = [
    { kty: 'RSA', kid: 'ours', n: 'AQAB', e: 'AQAB' },
    { ...generateJweKey('mac'), use: 'sig' },
    { ...generateJweKey('wrap'), key_ops: ['wrapKey'] },
    { kty: 'oct', k: Buffer.alloc(64).toString('base64url') },
  ];

  it('may hold keys for other purposes, and says why one that is asked for is not used', () => {
    const keys = { keys: [...foreign, ours] };
    expect(text(jwe({ key: ours }).decrypt(jwe({ keys }).encrypt('x')))).toBe('x');
    expect(() => jwe({ keys, kid: 'mac' })).toThrow('"use"');
    expect(() => jwe({ keys }).decrypt(jwe({ key, kid: 'wrap' }).encrypt('x'))).toThrow('"key_ops"');
    expect(() => jwe({ keys: { keys: foreign } })).toThrow('No key of the JWK set');
  });

  it('does not fall back to an older key when the first is damaged', () => {
    expect(codeOf(() => jwe({ keys: { keys: [{ ...ours, k: ours.k.slice(4) }, older] } }))).toBe('INVALID_KEY');
  });

  it('uses each key only as its key_ops allows', () => {
    const [reader, writer] = ['decrypt', 'encrypt'].map((only) => jwe({ key: { ...ours, key_ops: [only] } }));
    const token = writer.encrypt('x');
    expect(text(reader.decrypt(token))).toBe('x');
    expect(() => reader.encrypt('x')).toThrow('does not allow "encrypt"');
    expect(() => writer.decrypt(token)).toThrow('does not allow "decrypt"');
    const ring = jwe({ keys: { keys: [{ ...older, key_ops: ['decrypt'] }, ours] } });
    expect(decodeProtectedHeader(ring.encrypt('x')).kid).toBe('ours');
  });
});

describe('a foreign or damaged token', () => {
  const tokens = jwe({ key });
  const token = tokens.encrypt('four');

  it.each([
    [{ alg: 'none' }, 'UNSUPPORTED'],
    [{ alg: 'A256KW' }, 'UNSUPPORTED'],
    [{ enc: 'A128CBC-HS256' }, 'UNSUPPORTED'],
    [{ zip: 'DEF' }, 'UNSUPPORTED'],
    [{ crit: ['exp'], exp: 1 }, 'UNSUPPORTED'],
    [{ crit: [] }, 'UNSUPPORTED'],
    [{ kid: 7 }, 'INVALID_INPUT'],
    [{ filler: 'x'.repeat(3000) }, 'LIMIT'],
  ])('is refused for its header, case %#', (header, code) => {
    expect(codeOf(() => tokens.decrypt(withHeader(token, { alg: 'dir', enc: 'A256GCM', ...header })))).toBe(code);
  });

  it('fails for any other character in any place, and for any cut or addition', () => {
    const opened = [];
    for (let at = 0; at < token.length; at++) {
      const [before, after] = [token.slice(0, at), token.slice(at + 1)];
      const changed = [...'ABQgw_-+/= .é'].flatMap((put) => [before + put + after, before + token[at] + put + after]);
      for (const damaged of [before, before + after, ...changed]) {
        if (damaged !== token && !codeOf(() => tokens.decrypt(damaged))) opened.push(damaged);
      }
    }
    expect(opened).toEqual([]);
  });

  it('gives only a CipherloomError, as does any key file', () => {
    const field = fc.oneof(fc.jsonValue(), fc.constantFrom('dir', 'A256GCM', 'oct'));
    const names = fc.constantFrom('alg', 'enc', 'kid', 'ctx', 'crit', 'cty', 'kty', 'k', 'keys', '__proto__');
    const json = fc.oneof(fc.jsonValue(), fc.dictionary(names, field));
    const property = fc.property(json, fc.string({ unit: 'binary' }), (value, noise) => {
      const overlaid = { alg: 'dir', enc: 'A256GCM', extra: 1, ...value };
      for (const input of [withHeader(token, value), withHeader(token, overlaid), noise]) {
        expect(() => tokens.decrypt(input)).toThrow(CipherloomError);
      }
      for (const keys of [JSON.stringify(value), value, noise]) expect(() => jwe({ keys })).toThrow(CipherloomError);
    });
    fc.assert(property, { seed: 3, numRuns: 1000 });
  });
});

it('strict base64url reads exactly the spellings that Node writes', () => {
  const property = fc.property(fc.stringMatching(/^[AQgw9_=+-]{0,9}$/), (digits) => {
    const bytes = Buffer.from(digits, 'base64url');
    const canonical = bytes.toString('base64url');
    expect(base64url.decode(utf8(digits))).toEqual(canonical === digits ? new Uint8Array(bytes) : undefined);
    expect(text(base64url.encode(bytes))).toBe(canonical);
  });
  fc.assert(property, { seed: 4, numRuns: 2000 });
});
