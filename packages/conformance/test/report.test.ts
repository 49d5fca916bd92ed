import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { describeWith, sharedFile, sharedPath, tool } from '../../../test/support/outside.ts';
import { BLOCK_ANSWERS } from '../src/answers/blocks.ts';
import { FINGERPRINTS } from '../src/answers/fingerprints.ts';
import { assertConforms, checkProvider } from '../src/index.ts';
import { aesBlocks, aesIn } from './sound.ts';

const pathOf = (file) => fileURLToPath(new URL(file, import.meta.url));
const novel = { ...aesBlocks, name: 'Novel' };
const provider = { name: 'mine', blocks: [novel] };
// FIPS 197, appendix C.1.
const answer = {
  cipher: 'novel',
  key: '000102030405060708090a0b0c0d0e0f',
  plaintext: '00112233445566778899aabbccddeeff',
  ciphertext: '69c4e0d86a7b0430d8cdb78070b4c55a',
};

it('does not pass a cipher that only agrees with itself', async () => {
  const whole = { ...aesIn('CBC'), name: 'Novel' };
  const report = await checkProvider({ ...provider, ciphers: [whole] }, { peers: [provider] });
  expect(report).toMatchObject({ ok: false, ciphers: [{ status: 'unverified' }, { status: 'unverified' }] });
  await expect(assertConforms(provider)).rejects.toThrow('Novel: no known answer or peer for keys of 16, 24 or 32');
});

it('passes it on an answer or a peer, and names the key sizes that are left', async () => {
  expect((await assertConforms(provider, { answers: [answer] })).ciphers).toMatchObject([
    { status: 'passed', heldTo: ['known answers'], unchecked: ['no known answer or peer for keys of 24 or 32 bytes'] },
  ]);
  const { ciphers } = await assertConforms(provider, { peers: [{ ...provider, name: 'other' }] });
  expect(ciphers).toMatchObject([{ heldTo: ['other'], unchecked: [] }]);
});

it('fails it on an answer that it does not give', async () => {
  const answers = [{ ...answer, ciphertext: answer.plaintext }];
  await expect(assertConforms(provider, { answers })).rejects.toThrow('Novel: known answers: encryption differs');
});

it('holds a whole cipher to the mode composed over its own verified blocks', async () => {
  const withMode = (mode) => ({ ...provider, ciphers: [{ ...aesIn(mode), name: 'Novel', mode: 'CFB' }] });
  const { ciphers } = await assertConforms(withMode('CFB'), { answers: [answer] });
  expect(ciphers[1]).toMatchObject({ name: 'Novel-CFB', heldTo: ['composed mode'] });
  await expect(assertConforms(withMode('OFB'), { answers: [answer] })).rejects.toThrow('differs from composed mode');
});

it('does not pass a provider with nothing to run', async () => {
  const absent = { ...novel, unavailable: () => 'needs a card' };
  await expect(assertConforms({ name: 'empty' })).rejects.toThrow('nothing was checked');
  await expect(assertConforms({ name: 'absent', blocks: [absent] })).rejects.toThrow('nothing was checked');
  const { ciphers } = await assertConforms({ name: 'partly', blocks: [absent, aesBlocks] });
  expect(ciphers[0]).toMatchObject({ status: 'unavailable', unchecked: ['needs a card'] });
});

it.each([
  ['node', {}],
  [provider, { peer: [] }],
  [provider, { peers: ['node'] }],
  [{ name: 'mine', blocks: novel }, {}],
  [{ name: 'mine', blocks: [undefined] }, {}],
  [provider, { answers: answer }],
  [provider, { answers: [{ ...answer, ciphertext: '' }] }],
  [provider, { answers: [{ ...answer, nonce: '00' }] }],
])('refuses bad arguments (%#)', async (subject, options) => {
  await expect(checkProvider(subject, options)).rejects.toMatchObject({ code: 'INVALID_CONFIG' });
});

it('blames a malformed answer on the answer, not on the provider', async () => {
  const answers = [{ ...answer, iv: 'not hex' }];
  await expect(checkProvider(provider, { answers })).rejects.toThrow('The iv of known answer 1 must be hex');
});

it('bundles for browsers, with no provider inside', async () => {
  const options = { bundle: true, write: false, metafile: true, format: 'esm', platform: 'browser' };
  const { metafile } = await build({ entryPoints: [pathOf('../src/index.ts')], ...options });
  expect(Object.keys(metafile.inputs).filter((path) => !/packages\/(core|modes|conformance)\//.test(path))).toEqual([]);
});

describeWith([sharedFile('interop/blocks.jsonl')], 'the block answers', () => {
  it("are the real tools' own, and cover every cipher", () => {
    const cases = readFileSync(sharedPath('interop/blocks.jsonl'), 'utf8').trim().split('\n').map(JSON.parse);
    const lines = cases.map((c) => [c.cipher, c.key, c.plaintext, c.ciphertext, c.rounds].join(' ').trim());
    const ours = Object.entries(BLOCK_ANSWERS).flatMap(([cipher, rows]) => rows.map((row) => `${cipher} ${row}`));
    expect(lines).toEqual(expect.arrayContaining(ours));
    expect(new Set(Object.keys(BLOCK_ANSWERS))).toEqual(new Set(cases.map(({ cipher }) => cipher)));
  });
});

const LEGACY = '--openssl-legacy-provider';
const recorders = [
  tool("OpenSSL's legacy provider", process.execPath, LEGACY, '-e', "crypto.createCipheriv('rc4', 'key', '')"),
  tool('PHP with sodium', 'php', '-r', 'sodium_crypto_secretbox_keygen();'),
];
describeWith(recorders, 'the fingerprints', () => {
  it('are what OpenSSL and libsodium give', () => {
    const args = [LEGACY, '--import', 'tsx', pathOf('record-fingerprints.ts')];
    expect(JSON.parse(execFileSync(process.execPath, args, { encoding: 'utf8' }))).toEqual(FINGERPRINTS);
  });
});
