// Weighs a decryption. Evidence is in bits: how much likelier the bytes are as a plaintext than as noise.
import { type FileType, magicBits } from './file-types.ts';
import { MODELS, type Model, RANDOM_COST } from './models.ts';

export interface Evidence {
  /** That all of it is plaintext. */
  readonly whole: number;
  /** That only its first block is. */
  readonly firstBlock: number;
  /** That all but its first block is. */
  readonly laterBlocks: number;
  /** What it looks like, unless that is noise. */
  readonly looks?: string;
}

/** A file may turn to compressed data after this much, at this cost. */
const SHORTEST_PART = 64;
const PART_COST = 12;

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
      running.push(Number.NEGATIVE_INFINITY);
      break;
    }
  }
  return running;
}

function bestEnd(running: readonly number[]): number {
  let best = running[running.length - 1];
  for (let at = SHORTEST_PART; at < running.length; at++) best = Math.max(best, running[at] - PART_COST);
  return best;
}

export function weigh(bytes: Uint8Array, blockSize: number, type?: FileType): Evidence {
  const known = type ? magicBits(type) : 0;
  let whole = known - RANDOM_COST;
  let firstBlock = whole;
  let laterBlocks = -RANDOM_COST;
  let looks: string | undefined;
  for (const model of MODELS) {
    const running = follow(model, bytes, blockSize);
    const after = (length: number): number => running[Math.min(length, bytes.length)];
    const end = bestEnd(running) - model.cost;
    // The magic takes the place of what the model makes of those bytes.
    const bonus = type ? Math.max(0, known - after(type.magic.length)) : 0;
    if (end + bonus > whole) whole = end + bonus;
    firstBlock = Math.max(firstBlock, after(blockSize) + bonus - model.cost);
    laterBlocks = Math.max(laterBlocks, end - after(blockSize));
    if (end + bonus === whole || (!looks && end - after(blockSize) > 32)) looks = model.name;
  }
  return { whole, firstBlock, laterBlocks, looks: type?.name ?? looks };
}
