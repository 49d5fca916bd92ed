import { execFileSync } from 'node:child_process';
import nodeCrypto from 'node:crypto';
import { fileURLToPath } from 'node:url';
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { hex, seededBytes } from '../../../test/support/bytes.ts';
import { describeWith, tool } from '../../../test/support/outside.ts';
import crypto from '../src/node-crypto/index.ts';
import { asOldCipher, OLD_CIPHERS } from '../src/node-crypto/names.ts';
import { sizesOf } from '../src/node-crypto/substitutes/old-ciphers.ts';
import { play } from './node-crypto-player.mjs';

const LEGACY = ['--openssl-legacy-provider', '--no-warnings'];
const PLAYER = fileURLToPath(new URL('node-crypto-player.mjs', import.meta.url));
const legacyNode = tool(
  "Node's legacy provider",
  process.execPath,
  ...LEGACY,
  '-e',
  "crypto.createCipheriv('rc4', 'key', null)",
);

const askNode = (args, input = '') =>
  JSON.parse(execFileSync(process.execPath, [...LEGACY, ...args], { input, maxBuffer: 1 << 28 }).toString());

/** Returns what both gave. */
async function expectAsNode(scripts) {
  const input = JSON.stringify(scripts);
  const theirs = askNode([PLAYER], input);
  for (const [index, script] of JSON.parse(input).entries()) {
    expect(await play(crypto, script), JSON.stringify(script)).toEqual(theirs[index]);
  }
  return theirs;
}

const bytes = (length, seed = 1, as = 'buffer') => ({ hex: hex(seededBytes(length, seed)), as });
const keyAndIv = (name) => {
  const { keyLength, ivLength } = sizesOf(asOldCipher(name));
  return [bytes(keyLength), bytes(ivLength, 2)];
};
const TEXT = 'Grüße, 世界 🔑! '.repeat(3);

describeWith([legacyNode], 'the drop-in beside Node with its legacy provider', () => {
  it("lists Node's ciphers", () => {
    const theirs = askNode(['-p', 'JSON.stringify(crypto.getCiphers())']);
    const ours = crypto.getCiphers();
    expect(theirs.filter((name) => !ours.includes(asOldCipher(name) ?? name))).toEqual(['rc4-hmac-md5']);
    expect(theirs.filter((name) => ours.includes(name))).toEqual(ours);
  });

  it('writes and reads every old cipher, with characters and base64 groups split between calls', async () => {
    const names = askNode(['-p', 'JSON.stringify(crypto.getCiphers())']).filter(asOldCipher);
    expect(names).toEqual(expect.arrayContaining(OLD_CIPHERS));
    const written = await expectAsNode(
      names.map((name) => [
        ['createCipheriv', name.toUpperCase(), ...keyAndIv(name)],
        ...[TEXT.slice(0, 9), TEXT.slice(9)].map((part) => ['update', part, 'utf8', 'base64']),
        ['final', 'base64'],
      ]),
    );
    const read = await expectAsNode(
      names.map((name, index) => [
        ['createDecipheriv', name, ...keyAndIv(name)],
        ...written[index]
          .join('')
          .match(/.{1,4}/g)
          .map((group) => ['update', group, 'base64', 'utf8']),
        ['final', 'utf-8'],
      ]),
    );
    expect(new Set(read.map((parts) => parts.join('')))).toEqual(new Set([TEXT]));
  });

  it('takes and refuses the same key and IV lengths', async () => {
    const names = [
      'bf-cbc',
      'cast5-ecb',
      'rc2-cbc',
      'rc2-40-cbc',
      'rc2-64',
      'rc4',
      'rc4-40',
      'des',
      'desx',
      'idea',
      'seed',
    ];
    const lengths = [1, 4, 5, 7, 8, 10, 11, 16, 17, 24, 56, 57, 72, 73, 128, 129, 256, 300];
    const script = (name, key, iv) => [['createCipheriv', name, key, iv], ['update', bytes(16)], ['final']];
    await expectAsNode(
      names.flatMap((name) => [
        ...lengths.map((length) => script(name, bytes(length), keyAndIv(name)[1])),
        ...[null, '', bytes(7), bytes(8), bytes(16), 5].map((iv) => script(name, keyAndIv(name)[0], iv)),
      ]),
    );
  });

  it('takes keys and IVs in every form', async () => {
    const forms = ['arrayBuffer', 'dataView', 'uint16', 'keyObject'].map((as) => bytes(8, 3, as));
    const values = [...forms, 'päßwor', '12345678', null, 7, {}];
    await expectAsNode([
      ...values.flatMap((key) => values.map((iv) => [['createCipheriv', 'bf-cbc', key, iv], ['final']])),
      [['createCipheriv', 'des-ecb', '0123456789abcdef', null, { encoding: 'hex' }], ['final']],
      ...['blowfish-cbc', 'bf_cbc', 'twofish-cbc', '', 1].map((name) => [['createCipheriv', name, 'key', '12345678']]),
    ]);
  });

  it('answers any sequence of calls alike', async () => {
    const inputEncoding = fc.constantFrom(null, 'utf8', 'hex', 'HEX', 'base64', 'binary', 'ucs2', 'buffer', 'nope');
    const outputEncoding = fc.constantFrom(null, null, 'buffer', 'hex', 'base64', 'base64url', 'utf8', 'UTF-8', 'nope');
    const data = fc.oneof(
      fc
        .tuple(fc.constantFrom(0, 2, 6, 8, 8, 16, 18, 32), fc.nat(), fc.constantFrom('buffer', 'dataView', 'uint16'))
        .map((args) => bytes(...args)),
      fc.constantFrom('', 'abc', '0123456789abcdef', 'QUJD\nRA==', TEXT, 4, null, bytes(8, 1, 'arrayBuffer')),
    );
    const call = fc.oneof(
      { weight: 8, arbitrary: fc.tuple(fc.constant('update'), data, inputEncoding, outputEncoding) },
      fc.tuple(fc.constant('final'), outputEncoding),
      fc.constantFrom(['setAutoPadding'], ['setAutoPadding', false], ['setAutoPadding', true]),
      fc.constantFrom(['setAAD', bytes(3)], ['getAuthTag'], ['setAuthTag', bytes(16)]),
    );
    const creation = fc
      .tuple(fc.constantFrom('createCipheriv', 'createDecipheriv'), fc.constantFrom(...OLD_CIPHERS))
      .map(([create, name]) => [create, name, ...keyAndIv(name)]);
    const scripts = fc.sample(fc.tuple(creation, fc.array(call, { maxLength: 7 })), { seed: 4, numRuns: 3000 });
    await expectAsNode(scripts.map(([create, calls]) => [create, ...calls, ['final']]));
  });

  it('accepts and refuses the same paddings', async () => {
    const blocks = [0, 1, 2, 7, 8, 9, 136, 255].flatMap((count) =>
      [0, 1, 6].map((odd) => Buffer.alloc(8, count).fill(3, odd, odd + 1)),
    );
    const written = await expectAsNode(
      [...blocks, Buffer.alloc(8, 8)].map((block) => [
        ['createCipheriv', 'des-ecb', bytes(8), null],
        ['update', { hex: hex(block) }],
      ]),
    );
    await expectAsNode(
      written.map(([block]) => [['createDecipheriv', 'des-ecb', bytes(8), null], ['update', block], ['final']]),
    );
  });

  it('streams', async () => {
    await expectAsNode(
      ['createCipheriv', 'createDecipheriv'].flatMap((create) =>
        ['bf-cbc', 'rc4', 'seed-ofb'].flatMap((name) => [
          [[create, name, ...keyAndIv(name)], ['pipe', TEXT, bytes(70_001), bytes(0), bytes(3)], ['final']],
          [
            [create, name, ...keyAndIv(name), { encoding: 'base64' }],
            ['pipe', bytes(5), bytes(11)],
          ],
        ]),
      ),
    );
  });

  it.runIf('createCipher' in nodeCrypto)("derives keys as Node's own createCipher does", async () => {
    vi.spyOn(process, 'emitWarning').mockImplementation(() => {});
    onTestFinished(() => vi.restoreAllMocks());
    const names = crypto.getCiphers().filter((name) => !/des3?-?wrap/i.test(name)); // That wrap is randomised.
    const options = (name) => (/ccm|ocb/i.test(name) ? { authTagLength: 12 } : {});
    await expectAsNode([
      ...names.map((name) => [
        ['createCipher', name, TEXT, options(name)],
        ['update', bytes(32)],
        ['final'],
        ['getAuthTag'],
      ]),
      ...names.map((name) => [
        ['createDecipher', name, bytes(3), options(name)],
        ['update', bytes(32)],
      ]),
      ...['', bytes(6, 1, 'dataView'), 1, null].map((password) => [['createCipher', 'bf', password], ['final']]),
      ...['nope', 1, 'aes-128-ccm'].map((name) => [['createCipher', name, 'password']]),
    ]);
  });

  it('lists the same old digests', () => {
    const old = (names) => names.filter((name) => /md4|whirlpool/i.test(name));
    expect(old(crypto.getHashes())).toEqual(old(askNode(['-p', 'JSON.stringify(crypto.getHashes())'])));
  });

  const oldDigest = fc.constantFrom('md4', 'MD4', 'RSA-MD4', 'whirlpool');
  const encoding = fc.constantFrom(null, 'hex', 'HEX', 'base64', 'base64url', 'binary', 'utf8', 'buffer', 'nope');
  const someBytes = fc
    .tuple(fc.constantFrom(0, 2, 30, 56, 64, 130), fc.nat(), fc.constantFrom('buffer', 'dataView', 'uint16'))
    .map((args) => bytes(...args));
  const anything = fc.oneof(
    { weight: 3, arbitrary: someBytes },
    fc.constantFrom('', 'abc', '0123456789abcdef', TEXT, 4, null, bytes(8, 1, 'arrayBuffer')),
  );

  it('answers any sequence of calls to a hash or HMAC alike', async () => {
    const key = fc.oneof(anything, fc.constant(bytes(9, 1, 'keyObject')));
    const creation = fc.oneof(
      fc.tuple(fc.constant('createHash'), oldDigest),
      fc.tuple(fc.constant('createHmac'), oldDigest, key),
    );
    const call = fc.oneof(
      { weight: 4, arbitrary: fc.tuple(fc.constant('update'), anything, encoding) },
      fc.tuple(fc.constant('digest'), encoding),
    );
    const scripts = fc.sample(fc.tuple(creation, fc.array(call, { maxLength: 5 })), { seed: 5, numRuns: 1000 });
    await expectAsNode([
      ...scripts.map(([create, calls]) => [create, ...calls, ['digest']]),
      [
        ['createHash', 'md4'],
        ['pipe', TEXT, bytes(70_001)],
        ['digest', 'hex'],
      ],
      [
        ['createHmac', 'whirlpool', '0a0b', { encoding: 'hex' }],
        ['pipe', TEXT, bytes(100)],
      ],
    ]);
  });

  it('gives the same one-shot hashes and PBKDF2 keys', async () => {
    const count = fc.constantFrom(1, 2, 3, 17, 65, 100, -1, 1.5, '2');
    const call = fc.oneof(
      fc.tuple(fc.constant('hash'), oldDigest, anything),
      fc.tuple(fc.constant('hash'), oldDigest, anything, encoding.filter(Boolean)),
      fc.tuple(fc.constant('pbkdf2Sync'), anything, anything, count, count, oldDigest),
    );
    await expectAsNode(fc.sample(call, { seed: 6, numRuns: 400 }).map((only) => [only]));
  });
});
