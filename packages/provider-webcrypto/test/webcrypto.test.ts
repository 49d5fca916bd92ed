import { assertConforms } from '@cipherloom/conformance';
import { createRegistry } from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import { noble } from '@cipherloom/provider-noble';
import { node } from '@cipherloom/provider-node';
import { createLoom } from 'cipherloom';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { webcrypto } from '../src/index.ts';

const loomOf = (...providers) => createRegistry({ providers, modes: allModes });
const [alone, openssl, both] = [loomOf(webcrypto), loomOf(node), loomOf(webcrypto, node)];
const key = seededBytes(32);
const data = seededBytes(100, 2);
const iv = seededBytes(16, 3);

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllGlobals();
});

it('conforms in all three modes', async () => {
  const { ciphers } = await assertConforms(webcrypto, { peers: [node, noble] });
  expect(ciphers.map(({ name, status }) => `${name} ${status}`)).toEqual([
    'AES-GCM passed',
    'AES-CBC passed',
    'AES-CTR passed',
  ]);
});

it('gives the bytes of OpenSSL with any padding and counter', () => {
  const specs = fc.constantFrom(
    { mode: 'GCM' },
    ...['pkcs7', 'iso7816', 'x923', 'zero', 'space'].map((padding) => ({ mode: 'CBC', padding })),
    ...[1, 4, 5, 16].map((width) => ({ mode: 'CTR', counter: { width } })),
  );
  // An IV of mostly 0xff makes the counter carry.
  const ivs = fc.constantFrom(iv, new Uint8Array(16).fill(0xff), new Uint8Array(16).fill(0xff).fill(0xfe, 15));
  const agrees = async (mode, iv, plaintext) => {
    const spec = { cipher: 'AES', ...mode };
    const [ours, theirs] = [alone.cipher(spec, key), openssl.cipher(spec, key)];
    const ciphertext = theirs.encrypt(plaintext, { iv });
    expect(await ours.encryptAsync(plaintext, { iv })).toEqual(ciphertext);
    expect(await ours.decryptAsync(ciphertext, { iv })).toEqual(theirs.decrypt(ciphertext, { iv }));
  };
  return fc.assert(fc.asyncProperty(specs, ivs, fc.uint8Array({ maxLength: 80, size: 'max' }), agrees), {
    seed: 8,
    numRuns: 300,
  });
});

describe.each(['aes-256-gcm', 'aes-256-cbc', 'aes-256-ctr'])('%s', (spec) => {
  const expected = openssl.cipher(spec, key).encrypt(data, { iv });

  it('takes input in shared memory', async () => {
    const shared = (bytes) => Object.assign(new Uint8Array(new SharedArrayBuffer(bytes.length)), bytes);
    const cipher = alone.cipher(spec, shared(key));
    expect(await cipher.encryptAsync(shared(data), { iv: shared(iv) })).toEqual(expected);
  });

  it('finishes a call whose inputs and key are wiped meanwhile', async () => {
    const [input, ownIv, cipher] = [expected.slice(), iv.slice(), alone.cipher(spec, key)];
    const pending = cipher.decryptAsync(input, { iv: ownIv });
    input.fill(0);
    ownIv.fill(0);
    cipher.destroy();
    expect(await pending).toEqual(data);
  });

  it('refuses a synchronous call when it stands alone', () => {
    expect(() => alone.cipher(spec, key).encrypt(data, { iv })).toThrow(/only by encryptAsync and decryptAsync/);
  });
});

describe('ahead of another provider', () => {
  async function usesSubtle(spec, key, iv) {
    const spy = vi.spyOn(crypto.subtle, 'encrypt');
    const cipher = both.cipher(spec, key);
    const expected = cipher.encrypt(data, { iv });
    expect(spy).not.toHaveBeenCalled();
    expect(await cipher.encryptAsync(data, { iv })).toEqual(expected);
    return spy.mock.calls.length > 0;
  }

  it('takes the asynchronous calls', async () => {
    expect(await usesSubtle('aes-256-gcm', key, seededBytes(12))).toBe(true);
  });

  it.each([
    ['AES-192', 'aes-192-cbc', seededBytes(24), iv],
    ['a short tag', { cipher: 'AES', mode: 'GCM', tagLength: 12 }, key, iv],
    ['a 13-byte IV', 'aes-256-gcm', key, seededBytes(13)],
    ['a little-endian counter', { cipher: 'AES', mode: 'CTR', counter: { endian: 'little' } }, key, iv],
  ])('leaves %s to the next', async (_what, spec, key, iv) => {
    expect(await usesSubtle(spec, key, iv)).toBe(false);
  });

  it('stands aside without crypto.subtle, and says why', async () => {
    vi.stubGlobal('crypto', {});
    const loom = loomOf(webcrypto, node);
    expect(loom.explain('aes-256-gcm').providers[0].reason).toMatch(/HTTPS/);
    const cipher = loom.cipher('aes-256-gcm', key);
    expect(await cipher.encryptAsync(data, { iv })).toEqual(cipher.encrypt(data, { iv }));
  });
});

it('does not take a fault of the platform for a wrong tag', async () => {
  vi.spyOn(crypto.subtle, 'decrypt').mockRejectedValue(new RangeError('out of memory'));
  await expect(alone.cipher('aes-256-gcm', key).decryptAsync(data, { iv })).rejects.toThrow('out of memory');
});

it('can be named in Node, where it is no default', () => {
  expect(createLoom().providers).not.toContain('webcrypto');
  expect(createLoom({ providers: ['webcrypto'] }).providersFor('aes-128-ctr')).toEqual(['webcrypto']);
});
