import { execFileSync } from 'node:child_process';
import { createCipheriv } from 'node:crypto';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { codeOf, hex, seededBytes } from '../../../test/support/bytes.ts';
import { builtInProviders, createLoom } from '../src/index.ts';

const loom = createLoom();
const key = seededBytes(16);
const iv = seededBytes(16, 2);

afterEach(() => vi.restoreAllMocks());

/** OpenSSL makes an engine when a message first reaches it. */
function watchOpenSsl(cipher, mode) {
  const node = builtInProviders.find(({ name }) => name === 'node');

  return vi.spyOn(
    node.ciphers.find((offer) => offer.name === cipher && offer.mode === mode),
    'create',
  );
}

function openSsl(name, data) {
  const cipher = createCipheriv(name, key, iv);
  return Buffer.concat([cipher.update(data), cipher.final()]);
}

describe.each([
  ['camellia-128-cbc', 'Camellia', 'wasm', ['encrypt']],
  ['aria-128-cbc', 'ARIA', 'wasm', ['encrypt']],
])('%s', (spec, name, own, directions) => {
  const { provider, providers, routes } = loom.explain(spec);

  it('is explained as it is served', () => {
    expect([provider, providers[0].provider, loom.providersFor(spec)[0]]).toEqual([own, own, own]);
    expect(loom.cipher(spec, key).provider).toBe(own);
    expect(routes.map((route) => [route.provider, route.direction])).toEqual(directions.map((way) => ['node', way]));
  });

  it('reaches OpenSSL from the size that explain gives, with the same bytes on both sides', async () => {
    const created = watchOpenSsl(name, 'CBC');
    const cipher = loom.cipher(spec, key);
    for (const [length, engines] of [
      [routes[0].fromBytes - 17, 0],
      [routes[0].fromBytes, 1],
    ]) {
      const data = seededBytes(length);
      const expected = openSsl(spec, data);
      expect(hex(cipher.encrypt(data, { iv }))).toBe(hex(expected));
      expect(hex(await cipher.encryptAsync(data, { iv }))).toBe(hex(expected));
      expect(hex(cipher.decrypt(expected, { iv }))).toBe(hex(data));
      expect(hex(await cipher.decryptAsync(expected, { iv }))).toBe(hex(data));
      expect(created).toHaveBeenCalledTimes(engines);
    }
  });

  it('sends a session where long messages go', () => {
    const created = watchOpenSsl(name, 'CBC');
    const cipher = loom.cipher(spec, key);
    cipher.decryptor({ iv });
    expect(created).toHaveBeenCalledTimes(directions.includes('decrypt') ? 1 : 0);
    cipher.encryptor({ iv });
    expect(created).toHaveBeenCalledTimes(1);
  });

  it('refuses bad data, and every size after destroy', () => {
    const cipher = loom.cipher(spec, key);
    for (const data of [undefined, null, 7, 'x'.repeat(9999)]) {
      expect(codeOf(() => cipher.encrypt(data, { iv }))).toBe('INVALID_INPUT');
    }
    cipher.destroy();
    for (const length of [16, 9999]) expect(() => cipher.encrypt(seededBytes(length), { iv })).toThrow(/destroyed/);
  });
});

it("serves bare blocks from our own engine too, with OpenSSL's bytes", () => {
  const data = seededBytes(4096);
  const expected = createCipheriv('aria-128-ecb', key, null).update(data);
  const block = loom.blockCipher('ARIA', key);
  expect(block.provider).toBe('wasm');
  for (const length of [16, 4096]) {
    const output = new Uint8Array(length);
    block.encryptBlocks(data.subarray(0, length), output);
    expect(hex(output)).toBe(hex(expected.subarray(0, length)));
    block.decryptBlocks(output, output);
    expect(hex(output)).toBe(hex(data.subarray(0, length)));
  }
  block.destroy();
  expect(() => block.encryptBlocks(data, data)).toThrow(/destroyed/);
  expect(loom.blockCipher('Camellia', key, { rounds: 18 }).provider).toBe('wasm');
});

it('lists first, for every cipher, the provider that serves its blocks and its modes', () => {
  for (const { name, providers, modes, keySize, blockSize } of loom.list()) {
    if (blockSize > 1)
      expect([name, loom.blockCipher(name, seededBytes(keySize)).provider]).toEqual([name, providers[0]]);
    const serving = modes.map((mode) => loom.explain({ cipher: name, mode }).provider);
    expect([name, ...new Set(serving)]).toEqual([name, providers[0]]);
  }
});

it('never takes AES from OpenSSL', () => {
  for (const mode of loom.list().find(({ name }) => name === 'AES').modes) {
    const { provider, routes } = loom.explain({ cipher: 'AES', mode });
    expect([mode, provider, routes]).toEqual([mode, 'node', undefined]);
  }
  expect(loom.blockCipher('AES', key).provider).toBe('node');
});

it("leaves the user's own choice alone", () => {
  const spec = 'camellia-128-cbc';
  expect(loom.cipher(spec, key, { provider: 'node' }).provider).toBe('node');
  for (const config of [{ providers: ['node', 'wasm'] }, { prefer: { camellia: 'node' } }]) {
    const chosen = createLoom(config);
    expect([chosen.cipher(spec, key).provider, chosen.blockCipher('Camellia', key).provider]).toEqual(['node', 'node']);
    expect(chosen.explain(spec)).toMatchObject({ provider: 'node' });
    expect(chosen.list().find(({ name }) => name === 'Camellia').providers[0]).toBe('node');
    expect(chosen.explain(spec).routes).toBeUndefined();
  }
  expect(createLoom({ prefer: { ARIA: 'node' } }).cipher(spec, key).provider).toBe('wasm');
});

it('keeps the policy', () => {
  const cipher = loom.cipher('aria-128-ecb', key);
  for (const length of [16, 4096]) expect(codeOf(() => cipher.encrypt(seededBytes(length)))).toBe('POLICY');
});

it.each([
  ['--openssl-legacy-provider', 'bf-cbc', 'wasm'],
  ['--jitless', 'camellia-128-cbc', 'node'],
])('under %s, serves %s from %s', (flag, spec, provider) => {
  const program = `
    const loom = (await import('cipherloom')).createLoom();
    const serving = loom.providersFor('${spec}');
    console.log(loom.cipher('${spec}', new Uint8Array(16)).provider, serving[0], serving.includes('node'));`;
  const output = execFileSync(process.execPath, [flag, '--input-type=module', '-e', program], { stdio: 'pipe' });
  expect(output.toString().trim()).toBe(`${provider} ${provider} true`);
});
