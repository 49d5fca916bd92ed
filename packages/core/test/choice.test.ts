import { allModes } from '@cipherloom/modes';
import { describe, expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { createRegistry } from '../src/index.ts';

/** Fills its output with a mark, so that a result tells who served it. */
function marking(name, mark, facts = {}, log = []) {
  const run = (_input, output) => output.fill(mark);
  const create = () => log.push(name) && { encryptBlocks: run, decryptBlocks: run };
  return { name, blocks: [{ name: 'Toy', blockSize: 16, keySizes: [16], defaultRounds: 1, create, ...facts }] };
}

const key = seededBytes(16);
const ecb = { cipher: 'Toy', mode: 'ECB', padding: 'none' };
const over = (providers, rest = {}) => createRegistry({ providers, modes: allModes, policy: 'legacy', ...rest });

describe('a crossover', () => {
  const crossovers = [{ cipher: 'Toy', provider: 'b', insteadOf: 'a', keptFrom: { ECB: { encrypt: 64 } } }];
  const loom = over([marking('a', 1), marking('c', 3), marking('b', 2)], { crossovers });

  it('is reported alike by every method', () => {
    expect([loom.cipher(ecb, key).provider, loom.blockCipher('Toy', key).provider]).toEqual(['b', 'b']);
    expect(loom.explain(ecb)).toMatchObject({
      provider: 'b',
      routes: [{ provider: 'a', direction: 'encrypt', fromBytes: 64 }],
    });
    expect([loom.providersFor(ecb), loom.list()[0].providers]).toEqual(Array(2).fill(['b', 'a', 'c']));
  });

  it.each([
    ['encrypt', 48, 2],
    ['encrypt', 64, 1],
    ['decrypt', 64, 2],
  ])('gives %s of %i bytes to engine %i', (direction, length, mark) => {
    const data = new Uint8Array(length);
    expect(loom.cipher(ecb, key)[direction](data)[0]).toBe(mark);
    loom.blockCipher('Toy', key)[`${direction}Blocks`](data, data);
    expect(data[0]).toBe(mark);
  });

  it('keys only the provider that is used', () => {
    const log = [];
    const watched = over([marking('a', 1, {}, log), marking('b', 2, {}, log)], { crossovers });
    watched.cipher(ecb, key).encrypt(key);
    watched.blockCipher('Toy', key).encrypt(key);
    expect(log).toEqual(['b', 'b']);
  });

  it('gives way to a pin, to prefer, to its own list of modes and to a provider that cannot serve', () => {
    const both = [marking('a', 1), marking('b', 2)];
    expect(loom.cipher(ecb, key, { provider: 'a' }).provider).toBe('a');
    for (const other of [
      over(both, { crossovers, prefer: { toy: 'a' } }),
      over(both, { crossovers: [{ ...crossovers[0], modes: ['CBC'] }] }),
      over([both[0], marking('b', 2, { unavailable: () => 'is off' })], { crossovers }),
    ]) {
      expect([other.cipher(ecb, key).provider, other.explain(ecb).routes]).toEqual(['a', undefined]);
    }
  });
});

it('reports the technique that a provider states', () => {
  const { providers } = over([marking('a', 1, { technique: 'hardware' }), marking('b', 2)]).explain('toy-cbc');
  expect(providers.map(({ technique }) => technique)).toEqual(['hardware', undefined]);
});

describe('remembered plans', () => {
  const ctr = (counter) => ({ cipher: 'Toy', mode: 'CTR', counter });

  it.each([
    [{ ...ctr(), iv: undefined }],
    [ctr({ widht: undefined })],
    [ctr({ width: '16' })],
    [ctr({ preIncrement: 'false' })],
    [ctr([])],
    [{ ...ctr(), mode: Symbol('CTR') }],
    [{ ...ctr(), rounds: Symbol('1') }],
  ])('refuse %o alike, cold and warm', (spec) => {
    const loom = over([marking('a', 1)]);
    const codes = () => [codeOf(() => loom.cipher(spec, key)), codeOf(() => loom.describe(spec))];
    const cold = codes();
    for (const counter of [undefined, {}, { width: 16 }, { preIncrement: false }]) {
      loom.cipher(ctr(counter), key);
      loom.describe(ctr(counter));
    }
    expect(cold).toEqual(Array(2).fill(expect.stringMatching(/^(INVALID_CONFIG|UNKNOWN_ALGORITHM)$/)));
    expect(codes()).toEqual(cold);
  });

  it('cover counters, and tell them apart', () => {
    let asked = 0;
    const loom = over([marking('a', 1, { unavailable: () => void asked++ })]);
    const widths = [4, 8, 4, 8].map((width) => loom.cipher(ctr({ width }), key).description.counter.width);
    expect([widths, asked]).toEqual([[4, 8, 4, 8], 2]);
  });

  it('are kept under fips, until a provider leaves FIPS mode', () => {
    let [asked, on] = [0, true];
    const [aes] = marking('', 1, { name: 'AES', unavailable: () => void asked++ }).blocks;
    const loom = over([{ name: 'a', fips: () => on, ciphers: [{ ...aes, mode: 'GCM' }] }], { policy: 'fips' });
    for (let turn = 0; turn < 3; turn++) loom.cipher('aes-128-gcm', key);
    expect(asked).toBe(1);
    on = false;
    expect(codeOf(() => loom.cipher('aes-128-gcm', key))).toBe('POLICY');
  });

  it('share no list with what they gave out', () => {
    const loom = over([marking('a', 1)]);
    const given = () => [
      loom.cipher('toy-cbc', key).description,
      loom.describe('toy-cbc'),
      loom.explain('toy-cbc').description,
    ];
    for (const description of given()) description.keySizes.push(5);
    expect(given().map(({ keySizes }) => keySizes)).toEqual([[16], [16], [16]]);
  });
});
