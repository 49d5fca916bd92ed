import { checkPrimeSync, createPrivateKey, generatePrimeSync } from 'node:crypto';
import { inspect } from 'node:util';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { unhex } from '../../../test/support/bytes.ts';
import { RsaKey } from '../src/index.ts';
import { integerRoot } from '../src/integers.ts';
import { dsa, expectRefusal, LEGACY, RSA_PEM, rsa, TINY, text } from './support.ts';

const all = rsa.parameters();
const { n, e, d, p, q } = all;

describe('RsaKey.fromParameters', () => {
  it('reads the numbers that OpenSSL reads', () => {
    expect(rsa.export('jwk')).toEqual(createPrivateKey(RSA_PEM).export({ format: 'jwk' }));
    expect([rsa.bits, rsa.size, rsa.isPrivate, rsa.check()]).toEqual([2048, 256, true, true]);
  });

  it('computes d for a tiny key, which then round-trips', () => {
    const key = RsaKey.fromParameters(TINY, LEGACY);
    expect(key.parameters().d).toBe(178210827022942698143906513631075003381n);
    expect(text(key.decrypt(key.encrypt('test', { padding: 'pkcs1' }), { padding: 'pkcs1' }))).toBe('test');
    expect(key.check()).toBe(true);
  });

  it('works the textbook example', () => {
    const key = RsaKey.fromParameters({ n: 3233, e: 17, d: 413 }, LEGACY);
    expect(key.parameters()).toEqual({ n: 3233n, e: 17n, d: 413n, p: 61n, q: 53n, dp: 53n, dq: 49n, qi: 38n });
    expect(key.encrypt(unhex('0041'), { padding: 'none' })).toEqual(unhex('0ae6'));
    expect(key.decrypt(unhex('0ae6'), { padding: 'none' })).toEqual(unhex('0041'));
  });

  it.each([[{ d }], [{ d, p }], [{ d, q }], [{ d, p, q }], [all]])('completes a private key (%#)', (secrets) => {
    expect(RsaKey.fromParameters({ n, e, ...secrets }).parameters()).toEqual(all);
  });

  it('makes a key from the primes alone that signs as the original does', () => {
    expect(RsaKey.fromParameters({ n, e, p, q }).sign('message')).toEqual(rsa.sign('message'));
  });

  it('takes bytes and numbers, and keeps no reference to them', () => {
    const bytes = unhex(`00${n.toString(16)}`);
    const key = RsaKey.fromParameters({ n: bytes, e: 65537 });
    bytes.fill(0);
    expect([key.parameters(), key.isPrivate, key.check()]).toEqual([{ n, e }, false, true]);
  });

  it('recovers the primes whatever their sizes and the exponent', () => {
    const mersennes = [13n, 17n, 19n, 31n, 61n, 89n, 107n, 127n, 521n].map((bits) => (1n << bits) - 1n);
    const primes = fc.subarray([...mersennes, TINY.p, TINY.q], { minLength: 2, maxLength: 2 });
    const property = fc.property(primes, fc.constantFrom(65537n, 1000003n, (1n << 89n) - 1n), ([a, b], exponent) => {
      const key = { n: a * b, e: exponent };
      fc.pre(exponent < key.n);
      const secret = RsaKey.fromParameters({ ...key, p: a, q: b }).parameters().d;
      expect(RsaKey.fromParameters({ ...key, d: secret }).parameters()).toMatchObject(a > b ? { p: a } : { p: b });
    });
    fc.assert(property, { seed: 1, numRuns: 150 });
  });

  it.each([
    [{ n: n + 1n, e }, /n is even/],
    [{ n, e: 1n }, /e must be odd/],
    [{ n, e: 4n }, /e must be odd/],
    [{ n, e: n }, /less than n/],
    [{ n, e, d: d + 2n }, /d does not belong to n and e/],
    [{ n, e, d: n + d }, /d is not less than n/],
    [{ n, e, p: p + 2n }, /p times q/],
    [{ n, e, q: n + 2n }, /p times q/],
    [{ n, e, p: n, q: 1n }, /p times q/],
    [{ n: p * p, e, p, q: p }, /share a factor/],
    [{ n: 77n, e: 3n, p: 7n }, /no d exists/],
    [{ ...all, d: d + 1n }, /d does not belong to e, p and q/],
    [{ ...all, dp: all.dq }, /dp is not/],
    [{ ...all, dq: all.dp }, /dq is not/],
    [{ ...all, qi: all.dp }, /qi is not/],
    [{ n, e, dp: all.dp }, /need d, or p and q/],
    [{ n }, /at least n and e/],
    [{ n: -n, e }, /greater than zero/],
    [{ n: 2 ** 60, e }, /bigint/],
    [{ n: n.toString(16), e }, /bigint.*got string$/],
  ])('names what is inconsistent (%#)', (parameters, message) => {
    expectRefusal(() => RsaKey.fromParameters(parameters), 'INVALID_KEY', message);
  });

  it('holds to its limits', () => {
    expect(RsaKey.fromParameters({ n: (1n << 16384n) - 1n, e }).encrypt('fits')).toHaveLength(2048);
    expectRefusal(() => RsaKey.fromParameters({ n: (1n << 16384n) + 1n, e }), 'LIMIT', /16385 bits.*16384/);
    expectRefusal(() => RsaKey.fromParameters({ n: n * n, e: p }), 'LIMIT', /e to 64 bits/);
    expectRefusal(() => RsaKey.fromParameters({ n, e, dmp1: 1n }), 'INVALID_CONFIG', /dmp1/);
  });
});

describe('check', () => {
  it('finds a composite "prime" in a key whose numbers all agree', () => {
    expect(RsaKey.fromParameters({ n: TINY.n * p, e, p: TINY.n, q: p }).check()).toBe(false);
    expect(RsaKey.fromParameters({ n: TINY.n * p, e, p, q: TINY.n }).check()).toBe(false);
  });

  it('finds a public modulus that is prime, a power or has a small factor', () => {
    const moduli = [generatePrimeSync(256, { bigint: true }), p * p, p ** 3n, TINY.p ** 7n, 757n ** 101n, 751n * p];
    expect(moduli.filter((modulus) => RsaKey.fromParameters({ n: modulus, e }).check())).toEqual([]);
  });

  it('fails a private key whose public half anyone can factor', () => {
    let neighbour = TINY.p + 2n;
    while (!checkPrimeSync(neighbour)) neighbour += 2n;
    for (const other of [neighbour, 751n]) {
      const key = RsaKey.fromParameters({ n: TINY.p * other, e, p: TINY.p });
      expect([key.check(), key.toPublic().check()]).toEqual([false, false]);
    }
  });

  it('takes exact roots', () => {
    const property = fc.property(fc.bigInt(2n, 1n << 300n), fc.integer({ min: 2, max: 40 }), (root, degree) => {
      const power = root ** BigInt(degree);
      expect([power - 1n, power, power + 1n].map((value) => integerRoot(value, degree))).toEqual([
        root - 1n,
        root,
        root,
      ]);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });
});

describe('RsaKey.generate', () => {
  it('honours the size and the exponent', () => {
    const key = RsaKey.generate({ bits: 768, exponent: 3n, ...LEGACY });
    expect([key.bits, key.parameters().e, key.policy, key.check()]).toEqual([768, 3n, 'legacy', true]);
  });

  it('lets the event loop turn in generateAsync', async () => {
    let turned = false;
    setImmediate(() => {
      turned = true;
    });
    const key = await RsaKey.generateAsync();
    expect([turned, key.bits, key.parameters().e]).toEqual([true, 3072, 65537n]);
    await expect(RsaKey.generateAsync({ bits: 1024 })).rejects.toMatchObject({ code: 'POLICY' });
  });

  it.each([
    [{ bits: 1024 }, 'POLICY', /1024-bit.*2048.*legacy/],
    [{ bits: 16392 }, 'LIMIT', /16384/],
    [{ bits: 256, ...LEGACY }, 'INVALID_CONFIG', /512/],
    [{ bits: 2049 }, 'INVALID_CONFIG', /multiple of 8/],
    [{ bits: '2048' }, 'INVALID_CONFIG', /got string/],
    [{ exponent: 65536 }, 'INVALID_CONFIG', /odd/],
    [{ modulusLength: 2048 }, 'INVALID_CONFIG', /modulusLength/],
  ])('refuses %j', (options, code, message) => expectRefusal(() => RsaKey.generate(options), code, message));
});

it('shows no secret when logged, serialised or cloned', () => {
  const shown = { bits: 2048, isPrivate: true, policy: 'safe' };
  expect(JSON.parse(JSON.stringify([rsa, dsa]))).toEqual([
    { ...shown, type: 'rsa', size: 256 },
    { ...shown, type: 'dsa' },
  ]);
  for (const key of [rsa, dsa, structuredClone(rsa)]) {
    expect(inspect(key, { showHidden: true, getters: true, depth: 9 })).not.toMatch(/[0-9a-f]{16}|Buffer|Uint8Array/);
  }
});

it('cannot have its policy changed', () => {
  expect(() => Object.assign(rsa, LEGACY)).toThrow(TypeError);
});
