import { expect, it } from 'vitest';
import { chooseWinners } from '../src/comparing/winners.ts';

const facts = { name: 'Toy', blockSize: 16, keySizes: [16], defaultRounds: 1, create: () => ({}) };
const provider = (name, technique) => ({ name, blocks: [{ ...facts, technique }] });

const measured = (speeds: Record<string, number>, mode = 'CBC') => ({
  description: { cipher: 'Toy', mode },
  providers: Object.entries(speeds).map(([provider, speed]) => ({
    provider,
    serves: 'composed',
    speed: { encrypt: speed, decrypt: speed },
  })),
});

const choose = (providers, comparisons, allowTables = false) =>
  chooseWinners(comparisons, { providers }, allowTables)[0];

it.each([
  ['tables', 'tables', 'new'],
  ['tables', undefined, 'new'],
  ['hardware', 'table-free', 'new'],
  ['hardware', 'tables', 'old'],
  ['table-free', 'tables', 'old'],
  ['table-free', undefined, 'old'],
  [undefined, 'tables', 'old'],
])('from %s to faster %s, picks the %s provider unless told', (from, to, winner) => {
  const [providers, comparisons] = [[provider('old', from), provider('new', to)], [measured({ old: 1, new: 2 })]];
  expect(choose(providers, comparisons)).toMatchObject({
    provider: winner,
    passedOver: winner === 'old' ? ['new'] : [],
  });
  expect(choose(providers, comparisons, true).provider).toBe('new');
});

it('looks at the modes that were not measured', () => {
  const old = { ...provider('old', 'tables'), ciphers: [{ ...facts, mode: 'CTR', technique: 'table-free' }] };
  expect(choose([old, provider('new', 'tables')], [measured({ old: 1, new: 2 })]).provider).toBe('old');
});

it('leaves asynchronous calls on hardware', () => {
  const later = { name: 'later', asyncCiphers: [{ ...facts, mode: 'CBC', technique: 'hardware' }] };
  const choice = choose([later, provider('a', 'tables'), provider('b', 'tables')], [measured({ a: 1, b: 2 })]);
  expect(choice).toMatchObject({ provider: undefined, passedOver: ['b', 'a'] });
});

const three = ['a', 'b', 'c'].map((name) => provider(name, 'tables'));

it.each([
  ['keeps the provider in use against a lead within noise', [measured({ a: 100, b: 103 })], 'a'],
  [
    'adds up the time of several modes',
    [measured({ a: 1, b: 100, c: 10 }), measured({ a: 1, b: 2, c: 10 }, 'CTR')],
    'c',
  ],
  [
    'skips a provider that lacks one of the modes',
    [measured({ a: 1, b: 2, c: 9 }), measured({ a: 1, b: 2 }, 'CTR')],
    'b',
  ],
  ['skips a provider that the file does not list', [measured({ a: 1, b: 2, other: 9 })], 'b'],
  ['saves nothing for a lone provider', [measured({ b: 1 })], undefined],
])('%s', (_title, comparisons, winner) => {
  expect(choose(three, comparisons).provider).toBe(winner);
});
