// What the bytes show without a password or key.
import type { CipherloomError } from '@cipherloom/core';
import { equalBytes } from '@cipherloom/core/bytes';
import type { Shape } from '../contract/clues.ts';
import type { Format } from '../contract/format.ts';
import { describeHeader } from '../encoding/describe.ts';
import { invalidInput, latin1 } from '../encoding/text.ts';
import { weigh } from './evidence.ts';
import { CLOSE_LOOK, freshUnits, gather, UNIT } from './excerpt.ts';
import { fileTypeOf } from './file-types.ts';
import type { Reading } from './input.ts';
import type { Answer } from './rank.ts';
import { counted } from './reasons.ts';
import type { Sample } from './sample.ts';

const BLOCK_SIZES = [32, 24, 16, 8];
const HEADER_LENGTH = 16;

interface Repeats {
  readonly blockSize: number;
  readonly count: number;
}

/** The largest block size at which all repetition is that of whole blocks. */
function findRepeats(body: Uint8Array, blockSizes: readonly number[]): Repeats | undefined {
  const firstSeen = new Map<string, number>();
  const repeats: [first: number, again: number][] = [];
  for (let at = 0; at + UNIT <= body.length; at += UNIT) {
    const unit = latin1(body.subarray(at, at + UNIT));
    const first = firstSeen.get(unit);
    if (first === undefined) firstSeen.set(unit, at);
    else repeats.push([first, at]);
  }
  const blockSize = blockSizes.find((size) => {
    const blockAt = (at: number) => body.subarray(at - (at % size), at - (at % size) + size);
    const isWhole = ([first, again]: [number, number]) =>
      again + size > body.length || equalBytes(blockAt(first), blockAt(again));
    return repeats.every((pair) => (pair[1] - pair[0]) % size === 0 && isWhole(pair));
  });
  return repeats.length && blockSize ? { blockSize, count: Math.ceil((repeats.length * UNIT) / blockSize) } : undefined;
}

/** Ciphertext looks like noise, apart from a salt or IV at its start. */
function refusePlaintext(message: Uint8Array): void {
  const start = message.subarray(0, CLOSE_LOOK);
  const type = fileTypeOf(start);
  const { whole, laterBlocks, looks } = weigh(gather(start, freshUnits(start)), 32, type);
  if (laterBlocks > 64 || (whole > 20 && (type || whole > 1.5 * start.length))) {
    throw invalidInput(`The input does not look encrypted: it looks like ${looks}`);
  }
}

function aboutEncoding({ layout: { encoding, textEncoding, closers }, length }: Sample): string {
  const saved = `${textEncoding === 'utf-8' ? '' : ' in UTF-16'}${closers.includes(')') ? ' inside ENC(...)' : ''}`;
  return `The input is ${encoding}${saved}, and the message has ${counted(length, 'byte')}.`;
}

function aboutBlocks(blockSizes: readonly number[], repeats?: Repeats): string[] {
  if (blockSizes.length === 0) {
    return ['Its length fits no block size: it is in a mode such as CTR, CFB or GCM, a stream cipher, or cut short.'];
  }
  return [
    `Its length fits a block size of ${blockSizes.toReversed().join(' or ')} bytes.`,
    repeats
      ? `Blocks of ${repeats.blockSize} bytes repeat ${counted(repeats.count, 'time')}, which betrays ECB.`
      : 'No block repeats in what was read, as blocks would in ECB if the plaintext had repeats.',
  ];
}

const ONLY_USUAL = 'Without the password or key, the recipe is only a usual one that fits.';

function usualAnswers(formats: readonly Format[], shape: Shape, reasons: readonly string[]): Answer[] {
  const encoded = shape.encoding && { encoding: shape.encoding };
  return formats
    .flatMap((format) => [...(format.usual?.(shape) ?? [])].map((choice) => ({ ...choice, format: format.name })))
    .sort((a, b) => a.cost - b.cost)
    .map(({ format, settings, cost }) => ({
      recipe: { format, ...settings, ...encoded },
      confidence: Math.round(10 * 2 ** -cost) / 10,
      reasons: [...reasons, ONLY_USUAL],
    }));
}

/** For input that has a syntax of its own, such as parts between separators or a second layer of base64. */
function describeWrapping({ clues }: Reading, formats: readonly Format[]): Answer[] {
  const shape = { ...clues, message: undefined, encoding: undefined, blockSizes: [], wrapped: false };
  return usualAnswers(formats, shape, ["It is wrapped in a way of its own, which the recipe's layout spells out."]);
}

export function describeShape(reading: Reading, formats: readonly Format[], problem?: CipherloomError): Answer[] {
  const { sample, clues } = reading;
  const { header } = clues;
  const wrapping = header ? [] : describeWrapping(reading, formats);
  if (wrapping.length > 0) return wrapping;
  if (!sample) throw problem;
  if (!header) refusePlaintext(sample.head);
  const skipped = header ? HEADER_LENGTH : 0;
  if (sample.length < skipped) throw invalidInput(`The input is cut short: it ends inside its "${header}" header`);
  const size = sample.length - skipped;
  const blockSizes = BLOCK_SIZES.filter((block) => size % block === 0 && (!header || block <= 16));
  const repeats = findRepeats(sample.head.subarray(skipped), blockSizes);
  const wrapped = sample.layout.closers.includes(')');
  const reasons = [aboutEncoding(sample), `It ${describeHeader(sample.head)}.`, ...aboutBlocks(blockSizes, repeats)];
  return usualAnswers(formats, { ...clues, blockSizes, repeatedBlockSize: repeats?.blockSize, wrapped }, reasons);
}
