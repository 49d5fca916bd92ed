import { createRegistry } from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import { expect, it } from 'vitest';
import { seededBytes } from '../../../test/support/bytes.ts';
import { compareProviders } from '../src/index.ts';
import { aesBlocks, aesIn, altered, later, peer } from './sound.ts';

const cbc = aesIn('CBC');
const whole = { name: 'whole', ciphers: [cbc] };
const otherKey = { name: 'odd', blocks: [{ ...aesBlocks, create: (key) => aesBlocks.create(key.toReversed()) }] };
const broken = (alter) => ({ name: 'odd', ciphers: [altered(cbc, alter)] });

function compare(providers, spec = 'aes-256-cbc', data = seededBytes(100)) {
  const loom = createRegistry({ providers, modes: allModes });
  return compareProviders(loom, spec, data, { turns: 1, turnMilliseconds: 1 });
}
const verdicts = ({ providers }) => providers.map(({ provider, agrees }) => `${provider} ${agrees}`);

it('runs and times composed, native and asynchronous providers', async () => {
  const { agree, providers } = await compare([peer, whole, { name: 'later', asyncCiphers: [later(cbc)] }]);
  expect(agree).toBe(true);
  expect(providers.map(({ serves }) => serves)).toEqual(['composed', 'native', 'async']);
  expect(new Set(providers.map(({ fingerprint }) => fingerprint)).size).toBe(1);
  const figures = providers.flatMap(({ speed }) => [speed.encrypt, speed.decrypt, speed.latency]);
  expect(figures.filter((figure) => figure > 0 && Number.isFinite(figure))).toHaveLength(9);
});

it('blames the odd one out, even when it comes first, and both of a pair', async () => {
  expect(verdicts(await compare([otherKey, peer, whole]))).toEqual(['odd false', 'peer true', 'whole true']);
  expect(verdicts(await compare([otherKey, peer]))).toEqual(['odd false', 'peer false']);
});

it('blames a provider that throws, or cannot decrypt', async () => {
  const throwing = await compare([peer, broken(() => ({ encrypt: () => JSON.parse('') }))]);
  expect(throwing).toMatchObject({ agree: false, providers: [{ agrees: true }, { agrees: false, speed: undefined }] });
  const forgetful = broken((engine) => ({ decrypt: (...given) => engine.decrypt(...given).fill(7, 0, 1) }));
  expect((await compare([peer, forgetful])).providers[1].problem).toBe('does not decrypt its own ciphertext');
});

it.each(['iso10126', 'zero', 'zero-always'])('does not take %s padding for disagreement', async (padding) => {
  const data = seededBytes(100).fill(0, 98);
  expect((await compare([peer, whole], { cipher: 'AES', mode: 'CBC', padding }, data)).agree).toBe(true);
});

it('leaves out a provider that lacks the key size', async () => {
  const small = { name: 'small', blocks: [{ ...aesBlocks, keySizes: [16] }] };
  expect(verdicts(await compare([peer, small], { cipher: 'AES', mode: 'CBC' }))).toEqual(['peer true']);
});

it.each([
  [{ cipher: 'AES', mode: 'CBC', padding: 'none' }, 'INVALID_INPUT'],
  ['aes-256-gcm', 'UNSUPPORTED'],
])('refuses %j as the registry does', async (spec, code) => {
  await expect(compare([whole], spec)).rejects.toMatchObject({ code });
});
