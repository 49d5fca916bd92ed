// zlib with a bound, since a few bytes of it can stand for a thousand times as many.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { invalidInput } from '../../encoding/text.ts';

const LIMIT_MIB = 64;
/** This much input gives at most 4 MiB before the bound is checked again. */
const PIECE = 4096;

export async function inflate(compressed: Uint8Array): Promise<Uint8Array> {
  // On first use, since it is slow to load and few programs meet a compressed value.
  const { Unzlib } = await import('fflate');
  const pieces: Uint8Array[] = [];
  let length = 0;
  const stream = new Unzlib((piece) => {
    length += piece.length;
    pieces.push(piece);
  });
  const limit = LIMIT_MIB * 2 ** 20;
  try {
    let at = 0;
    do {
      stream.push(compressed.subarray(at, at + PIECE), at + PIECE >= compressed.length);
      at += PIECE;
    } while (at < compressed.length && length <= limit);
  } catch {
    throw invalidInput('The value opens and is marked as compressed, but it is not zlib data');
  }
  if (length > limit) throw new CipherloomError('LIMIT', `The value expands to more than ${LIMIT_MIB} MiB`);
  return concatBytes(pieces);
}
