// Weighs a decryption. Evidence is in bits: how much likelier the bytes are as a plaintext than as noise.
import { type FileType, magicBits } from './file-types.ts';
import { MODELS, type Model, RANDOM_COST } from './models.ts';

export interface Evidence {
  /** That all of it is plaintext. */
  readonly whole: number;
  /** That only its start is. */
  readonly start: number;
  /** That its first block is. */
  readonly first: number;
  /** That all but its first block is. */
  readonly laterBlocks: number;
  /** What it looks like, unless that is noise. */
  readonly looks?: string;
}

export const NEVER: number = Number.NEGATIVE_INFINITY;

/** Of saying where a plaintext turns to noise, as a file does where its compressed data starts. */
const TURN_COST = 12;

/** A model that is this far behind, past any first block, is not followed further. */
const HOPELESS = { after: 48, bits: -24 };

/** The evidence after each byte, from none to all. */
function follow(model: Model, bytes: Uint8Array, blockSize: number): number[] {
  const predict = model.start();
  const paired = model.swapped ? bytes.length & ~1 : 0;
  const running = [0];
  for (let at = 0, bits = 0; at < bytes.length; at++) {
    bits += 8 + Math.log2(predict(bytes[at < paired ? at ^ 1 : at]));
    running.push(bits);
    if (at >= HOPELESS.after && bits < HOPELESS.bits && bits < running[blockSize] + HOPELESS.bits) {
      running.push(NEVER);
      break;
    }
  }
  return running;
}

function bestTurn(running: readonly number[], blockSize: number): number {
  let best = NEVER;
  for (let at = 2 * blockSize; at < running.length; at++) best = Math.max(best, running[at]);
  return best - TURN_COST;
}

/** Text that turns to noise counts as whole only if it is of a binary type of file, or `endConfirmed` by padding. */
export function weigh(bytes: Uint8Array, blockSize: number, type?: FileType, endConfirmed = false): Evidence {
  const known = type ? magicBits(type) : 0;
  let whole = known - RANDOM_COST;
  let start = whole;
  let first = whole;
  let laterBlocks = -RANDOM_COST;
  let best: { name?: string; bits: number } = { bits: 0 };
  for (const model of MODELS) {
    const mayTurn = (type && !type.isText) || endConfirmed || model.binary;
    const endOf = (running: readonly number[]): number =>
      Math.max(running[running.length - 1], mayTurn ? bestTurn(running, blockSize) : NEVER) - model.cost;
    const running = follow(model, bytes, blockSize);
    const firstBlock = running[Math.min(blockSize, bytes.length)];
    const end = endOf(running);
    // Afresh, because a model does worst at first, and would blame that on the first block.
    const later = blockSize > 1 && end > firstBlock ? endOf(follow(model, bytes.subarray(blockSize), 0)) : NEVER;
    // The magic takes the place of what the model makes of those bytes.
    const bonus = type ? Math.max(0, known - (running[type.magic.length] ?? known)) : 0;
    whole = Math.max(whole, end + bonus);
    start = Math.max(start, Math.max(firstBlock + bonus, mayTurn ? NEVER : bestTurn(running, blockSize)) - model.cost);
    first = Math.max(first, firstBlock + bonus - model.cost);
    laterBlocks = Math.max(laterBlocks, later);
    if (Math.max(end, later) > best.bits) best = { name: model.name, bits: Math.max(end, later) };
  }
  return { whole, start, first, laterBlocks, looks: type?.name ?? best.name };
}
