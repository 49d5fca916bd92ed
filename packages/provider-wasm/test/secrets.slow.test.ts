// What docs/reference/timing.md says of branches and addresses, checked in the compiled kernels.
import { createLoom } from 'cipherloom';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { wasm } from '../src/index.ts';
import { traced } from './traced.ts';

const traces = [];

beforeAll(() => {
  const { Instance, Module } = WebAssembly;
  vi.spyOn(WebAssembly, 'Module').mockImplementation(
    class {
      constructor(binary) {
        this.module = new Module(traced(binary));
      }
    },
  );
  vi.spyOn(WebAssembly, 'Instance').mockImplementation(
    class {
      constructor({ module }) {
        this.exports = new Instance(module).exports;
        traces.push(this.exports.trace);
      }
    },
  );
});

afterAll(() => vi.restoreAllMocks());

const loom = createLoom({ providers: [wasm], policy: 'legacy' });

/** One block, fewer than a batch, a batch with a rest, and more than a chunk. */
const LENGTHS = [16, 35, 1024 + 21, 8192 + 200];

const SECRETS = [
  (length) => new Uint8Array(length),
  (length) => new Uint8Array(length).fill(0xff),
  ...[1, 2, 3].map((seed) => (length) => seededBytes(length, seed)),
];

/** How many different paths `run` takes through the kernels, over all the secrets. */
function countPaths(run) {
  const paths = SECRETS.map((secret) => {
    for (const trace of traces) trace.value = 0n;
    run(secret);
    const path = traces.map(({ value }) => value);
    expect(path.some(Boolean)).toBe(true);
    return path.join();
  });
  return new Set(paths).size;
}

const messages = (spec) => (secret) => {
  const { keySize, ivSize, authenticated, mode, cipher: name } = loom.describe(spec);
  // XTS refuses equal halves.
  const cipher = loom.cipher(spec, secret(keySize).fill(1, 0, mode === 'XTS' ? 1 : 0));
  for (const length of LENGTHS) {
    // GCM hashes an IV of another length, which makes its counter a secret.
    const iv = seededBytes(mode === 'GCM' && length % 2 ? 19 : ivSize);
    const aad = authenticated && name !== 'XSalsa20' ? secret(length) : undefined;
    cipher.decrypt(cipher.encrypt(secret(length), { iv, aad }), { iv, aad });
  }
  cipher.destroy();
};

it.each([
  ...['ecb', 'cbc', 'ctr', 'cfb', 'cfb8', 'ofb', 'xts', 'gcm'].map((mode) => `aes-256-${mode}`),
  ...['aes-128-gcm', 'aes-192-gcm', 'aes-128-cbc', 'aes-192-cbc', 'aes-128-ocb'],
  ...['chacha20-poly1305', 'xchacha20-poly1305', 'xsalsa20-poly1305', 'chacha20', 'salsa20'],
  ...['serpent-cbc', 'noekeon-cbc', 'xtea-cbc'],
])('%s takes one path whatever the key and data', (spec) => {
  expect(countPaths(messages(spec))).toBe(1);
});

it('Poly1305 takes one path whatever the key and data', () => {
  const run = (secret) => LENGTHS.map((length) => loom.mac('poly1305', secret(32)).compute(secret(length)));
  expect(countPaths(run)).toBe(1);
});

it.each(['twofish-cbc', 'rc4'])('finds the tables of %s', (spec) => {
  expect(countPaths(messages(spec))).toBe(SECRETS.length);
});
