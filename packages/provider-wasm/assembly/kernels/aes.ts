// AES (FIPS 197), with no branch or address that depends on the key or the data. A batch is bitsliced.
import { decryptBlock, encryptBlock, expandKey, ROUND_KEYS, unmixColumns } from '../aes-block';
import { WORK } from '../layout';
import {
  BIT,
  BOX_CONSTANT,
  ROW1,
  ROW2,
  ROW3,
  runRounds,
  runTransposeBits,
  SLICED,
  SLICED_KEYS,
} from '../rijndael-sliced';
import { exchangeAll } from '../transpose';

export const BLOCK: usize = 16;
export const WORD = 1;
export const BATCH: usize = SLICED;
export const SHORTEST_BATCH: usize = 192;

export function runBlock(at: usize, decrypting: bool): void {
  v128.store(at, decrypting ? decryptBlock(v128.load(at)) : encryptBlock(v128.load(at)));
}

/** Fills each column's lane with its bit at `place`. */
function spread(key: v128, place: i32): v128 {
  return i32x4.shr_s(i32x4.shl(key, 31 - place), 31);
}

function sliceKeys(rounds: usize, decrypting: bool): void {
  for (let round: usize = 0; round <= rounds; round++) {
    const index = decrypting ? rounds - round : round;
    let key = v128.load(16 * index, ROUND_KEYS);
    if (decrypting && round > 0 && round < rounds) key = unmixColumns(key);
    if (index > 0) key = v128.xor(key, i8x16.splat(BOX_CONSTANT));
    for (let at = SLICED * round; at < SLICED * (round + 1); at += BIT, key = i32x4.shr_u(key, 1)) {
      v128.store(at, spread(key, 0), SLICED_KEYS);
      v128.store(at, spread(key, 8), SLICED_KEYS + ROW1);
      v128.store(at, spread(key, 16), SLICED_KEYS + ROW2);
      v128.store(at, spread(key, 24), SLICED_KEYS + ROW3);
    }
  }
}

/** Transposes the 32 by 32 bits in each lane, which is a column. */
function runTranspose(state: usize): void {
  exchangeAll(state, SLICED, ROW2, 16, 0x0000ffff);
  runTransposeBits(state);
}

export function runBatch(state: usize, _length: usize, decrypting: bool): void {
  const rounds = expandKey() / 16;
  // Every run of batches starts at WORK.
  if (state === WORK) sliceKeys(rounds, decrypting);
  runTranspose(state);
  runRounds(state, rounds, decrypting);
  runTranspose(state);
}
