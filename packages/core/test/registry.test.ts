import { allModes, gcm } from '@cipherloom/modes';
import { describe, expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { CipherloomError, createRegistry } from '../src/index.ts';

/** XORs each byte with the key's first, and records what it was asked. */
function toy(name, facts = {}, log = []) {
  const create = (key, options) => {
    log.push({ key, options });
    const run = (input, output) => output.set(input.map((byte) => byte ^ key[0]));
    return { encryptBlocks: run, decryptBlocks: run, destroy: () => log.push('destroyed') };
  };
  return { name, blocks: [{ name: 'Toy', blockSize: 16, keySizes: [16, 32], defaultRounds: 10, create, ...facts }] };
}

const registry = (providers, rest = {}) => createRegistry({ providers, modes: allModes, ...rest });
const key = seededBytes(16);
const iv = seededBytes(16, 2);

describe('choosing a provider', () => {
  const short = toy('short', { keySizes: [16] });
  const absent = toy('absent', { unavailable: () => 'needs a card reader' });
  const loom = registry([absent, short, toy('full')]);

  it('takes the first that can serve', () => {
    expect(loom.cipher('toy-cbc', key).provider).toBe('short');
    expect(loom.cipher('toy-cbc', seededBytes(32)).provider).toBe('full');
    expect(loom.blockCipher('TOY', key).provider).toBe('short');
    expect(loom.providersFor('toy-cbc')).toEqual(['short', 'full']);
  });

  it('tries the preferred one first', () => {
    expect(registry([short, toy('full')], { prefer: { toy: 'full' } }).providersFor('toy-cbc')).toEqual([
      'full',
      'short',
    ]);
  });

  it('never falls back from a pinned one', () => {
    expect(codeOf(() => loom.cipher('toy-cbc', seededBytes(32), { provider: 'short' }))).toBe('UNSUPPORTED');
    expect(codeOf(() => loom.cipher('toy-cbc', seededBytes(17), { provider: 'short' }))).toBe('INVALID_KEY');
    expect(() => loom.blockCipher('Toy', key, { provider: 'absent' })).toThrow('needs a card reader');
    expect(() => loom.blockCipher('Toy', key, { provider: 'ful' })).toThrow('Did you mean "full"?');
  });

  it('explains each', () => {
    expect(loom.explain('toy-256-ecb')).toMatchObject({
      provider: 'full',
      encryptRefusal: expect.stringContaining('ECB'),
      providers: [
        { provider: 'absent', serves: false, reason: 'needs a card reader' },
        { provider: 'short', serves: false, reason: 'takes no 32-byte key' },
        { provider: 'full', serves: 'composed' },
      ],
    });
  });

  it('reports the key sizes of all', () => {
    const info = {
      name: 'Toy',
      blockSize: 16,
      keySize: 32,
      minKeySize: 16,
      maxKeySize: 32,
      keySizes: [16, 32],
      defaultRounds: 10,
      strength: 'unrated',
    };
    expect(registry([short, toy('full')]).info('toy')).toEqual(info);
    expect(loom.list()).toMatchObject([{ ...info, providers: ['short', 'full'] }]);
  });

  it('does not confuse a spec with one it has seen', () => {
    const inherited = (mode) => Object.create({ cipher: 'Toy', mode });
    expect(['CBC', 'CTR'].map((mode) => loom.cipher(inherited(mode), key).description.mode)).toEqual(['CBC', 'CTR']);
    const withRounds = (rounds) => codeOf(() => loom.cipher({ cipher: 'Toy', mode: 'CBC', rounds }, key));
    expect([9, '9', 9n, undefined, Number.NaN].map(withRounds).map(Boolean)).toEqual([false, true, true, false, true]);
  });

  it('is not changed through what it gave out', () => {
    const loom = registry([toy('b'), toy('a')]);
    loom.providers.sort();
    expect(loom.cipher('toy-cbc', key, { provider: 'a' }).provider).toBe('a');
    Reflect.set(loom.cipher('toy-ctr', key).description.counter, 'endian', 'little');
    expect(loom.cipher('toy-ctr', key).description.counter.endian).toBe('big');
  });

  it.each([0, '16', null, Number.NaN, 128])('refuses a keySize of %j, with a key or without', (keySize) => {
    const spec = { cipher: 'Toy', mode: 'CBC', keySize };
    expect(codeOf(() => loom.cipher(spec, key))).toBe('UNKNOWN_ALGORITHM');
    expect(codeOf(() => loom.describe(spec))).toBe('UNKNOWN_ALGORITHM');
  });

  it('suggests no name that it would refuse as well', () => {
    for (const name of ['aes-128-cbc', 'aes-256-gcm', 'bf-gmc']) {
      expect(() => loom.describe(name)).toThrow(/^No configured provider and mode make "[\w-]+"\.$/);
    }
  });

  it('leaves later providers unread', () => {
    const lazy = {
      name: 'lazy',
      get blocks() {
        throw new Error('read');
      },
    };
    expect(registry([short, lazy]).cipher({ cipher: 'Toy', mode: 'CTR' }, key).encrypt(iv, { iv })).toHaveLength(16);
  });
});

describe('whole ciphers', () => {
  const [block] = toy('').blocks;
  const marking = (mark) => () => ({ encrypt: () => Uint8Array.of(mark) });
  const native = {
    name: 'native',
    blocks: [block],
    ciphers: [{ ...block, mode: 'GCM', acceptsIv: (length) => length === 12, create: marking(1) }],
  };
  const later = {
    name: 'later',
    asyncCiphers: [{ ...block, mode: 'GCM', create: () => ({ encrypt: async () => Uint8Array.of(2) }) }],
  };
  const nonce = { iv: seededBytes(12) };

  it('serve the IVs they accept, and blocks serve the rest', () => {
    const cipher = registry([native]).cipher('toy-gcm', key);
    expect([...cipher.encrypt(key, nonce)]).toEqual([1]);
    expect(cipher.encrypt(key, { iv })).toHaveLength(32);
  });

  it('serve asynchronous calls alone when they cannot answer at once', async () => {
    const loom = registry([later, native]);
    expect([...(await loom.cipher('toy-gcm', key).encryptAsync(key, nonce))]).toEqual([2]);
    expect([...loom.cipher('toy-gcm', key).encrypt(key, nonce)]).toEqual([1]);
    expect([...(await registry([native, later]).cipher('toy-gcm', key).encryptAsync(key, nonce))]).toEqual([1]);
    expect(() => loom.cipher('toy-gcm', key, { provider: 'later' }).encrypt(key, nonce)).toThrow(
      'only by encryptAsync',
    );
  });
});

describe('keys and rounds', () => {
  it('copies the key, and wipes the copy', () => {
    const log = [];
    const mine = Buffer.from(key);
    const cipher = registry([toy('a', {}, log)]).cipher('toy-cbc', mine);
    mine.fill(0);
    cipher.encrypt(iv, { iv });
    expect(log[0].key).toEqual(key);
    cipher.destroy();
    cipher.destroy();
    expect(log).toEqual([{ key: new Uint8Array(16), options: { rounds: 10 } }, 'destroyed']);
  });

  it("keeps a backend's own error out of the message, and destroys what was created before it", () => {
    const log = [];
    const [sound] = toy('', {}, log).blocks;
    const cause = new Error('bad key 0102');
    function create(part, options) {
      if (log.length > 0) throw cause;
      return sound.create(part, options);
    }
    const loom = registry([toy('a', { create })]);
    const failure = (name) =>
      expect.objectContaining({ code: 'UNSUPPORTED', message: `Provider "a" failed to set up ${name}`, cause });
    const twoKeys = loom.cipher('toy-xts', seededBytes(32));
    expect(() => twoKeys.encrypt(key, { iv })).toThrow(failure('Toy-XTS'));
    expect(() => loom.blockCipher('Toy', key)).toThrow(failure('Toy'));
    twoKeys.destroy();
    expect(log[1]).toBe('destroyed');
  });

  it('quotes a number that came as text', () => {
    const loom = registry([toy('a')]);
    for (const option of [
      { mode: 'CBC', rounds: '16' },
      { mode: 'CBC', keySize: '16' },
      { mode: 'GCM', tagLength: '16' },
      { mode: 'CTR', counter: { width: '16' } },
    ]) {
      expect(() => loom.describe({ cipher: 'Toy', ...option })).toThrow(/ "16"$/);
    }
  });

  it('passes on allowed rounds and refuses others', () => {
    const log = [];
    const loom = registry([toy('a', { allowedRounds: () => [8, 12] }, log)]);
    loom.blockCipher('Toy', key, { rounds: 12 });
    expect(log[0].options.rounds).toBe(12);
    for (const rounds of [7, 13, 9.5, '9', Number.NaN]) {
      expect(codeOf(() => loom.blockCipher('Toy', key, { rounds }))).toBe('INVALID_CONFIG');
      expect(codeOf(() => loom.cipher({ cipher: 'Toy', mode: 'CBC', rounds }, key))).toBe('INVALID_CONFIG');
    }
    expect(codeOf(() => loom.blockCipher('Toy', key, { effectiveKeyBits: 40 }))).toBe('INVALID_CONFIG');
  });

  it('runs blocks into an output that overlaps or is longer', () => {
    const block = registry([toy('a')]).blockCipher('Toy', new Uint8Array(16).fill(1));
    const memory = Uint8Array.from({ length: 40 }, (_, at) => 2 * at);
    block.encryptBlocks(memory.subarray(0, 32), memory.subarray(3));
    expect([...memory]).toEqual([0, 2, 4, ...Array.from({ length: 32 }, (_, at) => 2 * at + 1), 70, 72, 74, 76, 78]);
    expect(block.encrypt(new Uint8Array())).toHaveLength(0);
    expect(codeOf(() => block.encrypt(new Uint8Array(32)))).toBe('INVALID_INPUT');
    expect(codeOf(() => block.encryptBlocks(new Uint8Array(32), new Uint8Array(16)))).toBe('INVALID_INPUT');
  });
});

describe('policy', () => {
  it.each([
    ['ECB', {}, 'toy-ecb'],
    ['8-byte blocks', { blockSize: 8 }, 'toy-cbc'],
    ['broken', { strength: 'broken' }, 'toy-cbc'],
    ['8-byte key', { keySizes: [8] }, 'toy-cbc'],
  ])('safe decrypts but will not encrypt: %s', async (why, facts, spec) => {
    const [safe, legacy] = [undefined, 'legacy'].map((policy) => {
      const loom = registry([toy('a', facts)], { policy });
      return loom.cipher(spec, seededBytes(loom.describe(spec).keySize));
    });
    const message = { iv: seededBytes(safe.description.ivSize) };
    expect(safe.decrypt(legacy.encrypt(key, message), message)).toEqual(key);
    expect(() => safe.encrypt(key, message)).toThrow(new RegExp(`${why}.*aes-256-gcm.*policy: 'legacy'`));
    expect(codeOf(() => safe.encryptor(message))).toBe('POLICY');
    await expect(safe.encryptAsync(key, message)).rejects.toMatchObject({ code: 'POLICY' });
  });

  it('fips wants an approved cipher, whole, from a provider in FIPS mode', () => {
    const [aes] = toy('', { name: 'AES' }).blocks;
    const create = () => ({ encrypt: (input) => input.slice(), decrypt: (input) => input.slice() });
    const provider = (on) => ({
      name: 'a',
      fips: () => on,
      blocks: [aes, ...toy('').blocks],
      ciphers: ['CBC', 'ECB', 'OCB'].map((mode) => ({ ...aes, mode, create })),
    });
    const loom = registry([provider(true)], { policy: 'fips' });
    expect(loom.cipher('aes-128-cbc', key).encrypt(key, { iv })).toHaveLength(32);
    expect(loom.blockCipher('AES', key).provider).toBe('a');
    for (const spec of [
      'aes-128-ocb',
      'aes-128-gcm',
      'toy-cbc',
      { cipher: 'AES', mode: 'CTR', counter: { endian: 'little' } },
    ]) {
      expect(codeOf(() => loom.cipher(spec, key))).toBe('POLICY');
    }
    expect(codeOf(() => loom.blockCipher('Toy', key))).toBe('POLICY');
    expect(codeOf(() => loom.cipher('aes-128-ecb', key).encrypt(key))).toBe('POLICY');
    expect(() => registry([provider(false)], { policy: 'fips' }).cipher('aes-128-cbc', key)).toThrow(
      'a is not in FIPS mode',
    );
  });
});

it.each([
  ['no providers', { providers: [] }],
  ['a name in place of a provider', { providers: ['node'] }],
  ['two providers of one name', { providers: [toy('a'), toy('a')] }],
  ['an unknown key', { providers: [toy('a')], polcy: 'safe' }],
  ['an unknown policy', { providers: [toy('a')], policy: 'unsafe' }],
  ['a preferred provider outside the list', { providers: [toy('a')], prefer: { Toy: 'b' } }],
  ['a prefer that is no map', { providers: [toy('a')], prefer: 'a' }],
  ['a prefer that would be ignored', { providers: [toy('a')], prefer: new Map([['Toy', 'a']]) }],
  ['a function in place of a mode', { providers: [toy('a')], modes: [gcm] }],
  ['a whole cipher without a mode', { providers: [{ name: 'a', ciphers: toy('a').blocks }] }],
  ['a block size that is no whole number', { providers: [toy('a', { blockSize: 1.5 })] }],
  ['a create that is no function', { providers: [toy('a', { create: undefined })] }],
  ['a cipher without sizes', { providers: [toy('a', { keySizes: undefined })] }],
  ['blocks that are no list', { providers: [{ name: 'a', blocks: toy('a').blocks[0] }] }],
])('refuses a config with %s', (_what, options) => {
  expect(codeOf(() => createRegistry(options).info('Toy'))).toBe('INVALID_CONFIG');
});

it('knows errors from another copy of the package', async () => {
  const other = await import('@cipherloom/core');
  expect(other.CipherloomError).not.toBe(CipherloomError);
  expect(new other.CipherloomError('LIMIT', '')).toBeInstanceOf(CipherloomError);
  expect(new Error('')).not.toBeInstanceOf(CipherloomError);
  expect(new CipherloomError('LIMIT', '')).not.toBeInstanceOf(class extends CipherloomError {});
});
