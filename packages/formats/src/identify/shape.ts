// What the bytes show without a password or key.
import { equalBytes } from '@cipherloom/core/bytes';
import { invalidInput, latin1 } from '../encoding/text.ts';
import type { Recipe } from '../formats/list.ts';
import { headerOf } from './candidates.ts';
import { weigh } from './evidence.ts';
import { CLOSE_LOOK, freshUnits, gather, UNIT } from './excerpt.ts';
import { fileTypeOf } from './file-types.ts';
import type { Identification } from './rank.ts';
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

/** The usual recipes of the tools that fit, each with its rough share. */
function usualRecipes(sample: Sample, blockSizes: readonly number[], repeats?: Repeats): [Recipe, number][] {
  const header = headerOf(sample.head);
  const wide = (repeats ? [repeats.blockSize] : blockSizes).some((size) => size % 16 === 0);
  const mode = repeats ? 'ecb' : 'cbc';
  const cipher = blockSizes.length ? `${wide ? 'aes-256' : 'des-ede3'}-${mode}` : 'aes-256-ctr';
  if (header === 'RandomIV') return [[{ format: 'crypt-cbc', cipher: 'Blowfish', header: 'randomiv' }, 0.4]];
  if (header) {
    return [
      [{ format: 'openssl', cipher }, 0.3],
      [{ format: 'openssl', cipher, digest: 'md5' }, 0.3],
    ];
  }
  const algorithm = wide && sample.length >= 48 ? 'PBEWithHMACSHA512AndAES_256' : 'PBEWithMD5AndDES';
  if (sample.layout.closers.includes(')')) return [[{ format: 'jasypt', algorithm }, 0.4]];
  const recipes: [Recipe, number][] = [[{ format: 'node-legacy', cipher }, 0.1]];
  if (repeats) {
    const name = { 8: 'tripledes', 16: 'rijndael-128', 24: 'rijndael-192' }[repeats.blockSize] ?? 'rijndael-256';
    recipes.unshift([{ format: 'mcrypt', cipher: name, mode: 'ecb' }, 0.1]);
    recipes.unshift([{ format: 'dotnet', cipher: wide ? 'AES' : 'DES_EDE', mode: 'ECB', kdf: 'md5' }, 0.1]);
    if (repeats.blockSize > 16) return [recipes[1]];
  } else if (blockSizes.length && sample.length >= 16) {
    recipes.push([{ format: 'jasypt', algorithm }, 0.1]);
  }
  return recipes;
}

const HEADERS: Readonly<Record<string, string>> = {
  Salted__: 'It has the "Salted__" header of openssl enc, crypto-js, Crypt::CBC and Gibberish 1.',
  RandomIV: 'It has the "RandomIV" header of Crypt::CBC before 2.17.',
};

export function describeShape(sample: Sample): Identification[] {
  const header = headerOf(sample.head);
  if (!header) refusePlaintext(sample.head);
  const skipped = header ? HEADER_LENGTH : 0;
  if (sample.length < skipped) throw invalidInput(`The input is cut short: it ends inside its "${header}" header`);
  const size = sample.length - skipped;
  const blockSizes = BLOCK_SIZES.filter((block) => size % block === 0 && (!header || block <= 16));
  const repeats = findRepeats(sample.head.subarray(skipped), blockSizes);
  const reasons = [
    aboutEncoding(sample),
    header ? HEADERS[header] : 'It has no header, like the output of .NET, mcrypt, Jasypt and old Node.',
    ...aboutBlocks(blockSizes, repeats),
    'Without the password or key, the recipe is only a usual one that fits.',
  ];
  return usualRecipes(sample, blockSizes, repeats).map(([recipe, confidence]) => ({
    recipe: { ...recipe, ...(sample.encoding && { encoding: sample.encoding }) },
    confidence,
    reasons,
  }));
}
