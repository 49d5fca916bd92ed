// What PHP programs commonly did with mcrypt, for `identify`.
import { type Choices, combine, either, fixed, named } from '../../contract/choices.ts';
import type { Clues, Shape } from '../../contract/clues.ts';
import { costing, isBare, storedIv } from '../../schemes/habits.ts';

/** Each with its cost and block size. */
const CIPHERS: Readonly<Record<string, readonly [number, number]>> = {
  'rijndael-128': [0, 16],
  'rijndael-256': [0, 32],
  blowfish: [1, 8],
  tripledes: [1, 8],
  des: [2, 8],
  twofish: [3, 16],
  'rijndael-192': [4, 24],
  serpent: [4, 16],
  'cast-128': [4, 8],
  'blowfish-compat': [5, 8],
  xtea: [5, 8],
  rc2: [5, 8],
};

export function candidates(clues: Clues): Choices {
  if (!isBare(clues)) return [];
  const chained = named('mode', { cbc: 0, cfb: 3, ofb: 4, ctr: 4, ncfb: 4, nofb: 4 });
  // Triple DES under 8 bytes and then zeros is single DES, and goes by that name.
  const isSingleDes = ((clues.key ?? clues.password)?.length ?? 0) <= 8;
  const blocks = Object.entries(CIPHERS)
    .filter(([cipher]) => cipher !== 'tripledes' || !isSingleDes)
    .flatMap(([cipher, [cost, blockSize]]) =>
      combine(fixed({ cipher }, cost), either(fixed({ mode: 'ecb' }), combine(chained, storedIv(clues, blockSize)))),
    );
  return costing(1, either(blocks, fixed({ cipher: 'arcfour', mode: 'stream' }, 4)));
}

export function usual(shape: Shape): Choices {
  const size = shape.repeatedBlockSize;
  if (!size || !isBare(shape) || shape.wrapped) return [];
  return fixed({ cipher: size === 8 ? 'tripledes' : `rijndael-${8 * size}`, mode: 'ecb' }, 3.3);
}
