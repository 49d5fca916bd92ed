// Decrypts the ends of a message with one key and IV, and weighs the result under each padding that its tool allows.
import type { Cipher, CipherDescription, Padding, Registry } from '@cipherloom/core';
import { toHex } from '@cipherloom/core/bytes';
import { PADDINGS } from '@cipherloom/modes/internal';
import type { Settings, Unlocked } from '../contract/choices.ts';
import type { Format } from '../contract/format.ts';
import { type Evidence, NEVER, weigh } from './evidence.ts';
import { CLOSE_LOOK, type Excerpt, excerptOf, GLANCE, gather, isFiller, UNIT } from './excerpt.ts';
import { fileTypeOf, trailerBits } from './file-types.ts';
import { type Finding, type IvOrigin, strongest } from './finding.ts';
import { type Garbling, garbledBits, plainBits, randomIvBits } from './first-block.ts';
import { unlessRefused } from './sample.ts';

export interface Trial extends Omit<Unlocked, 'details'> {
  readonly loom: Registry;
  readonly description: CipherDescription;
  readonly createCipher?: (key: Uint8Array) => Cipher;
  readonly paddings: Format['paddings'];
  readonly ivOrigin: IvOrigin;
  /** Less evidence than this is not reported. */
  readonly notable: number;
}

/** `settings` are only what the padding adds to the recipe's. */
export type Result = Omit<Finding, 'cost' | 'ivOrigin' | 'ignored' | 'notes'>;

/** Two plaintexts of one length that agree this far are the same. */
const COMPARED = 1024;
const WRONG_MODE_COST = 6;
/** A longer message gets its tag checked only if its start looks right. */
const QUICK_TAG = 4096;

export const outcomeOf = (plaintext: Uint8Array, length: number = plaintext.length, doubt = ''): string =>
  `${length} ${doubt} ${toHex(plaintext.subarray(0, COMPARED))}`;

function unpaddedCipher({ description, createCipher, key, loom }: Trial): Cipher {
  const { cipher, mode, counter, rounds, effectiveKeyBits, padding } = description;
  const spec = { cipher, mode, counter, rounds, effectiveKeyBits, padding: padding && ('none' as const) };
  return createCipher?.(key) ?? loom.cipher(spec, key);
}

function decryptRaw(cipher: Cipher, { ciphertext }: Excerpt, iv?: Uint8Array): Uint8Array {
  const output = cipher.decrypt(ciphertext, { iv });
  if (output.length === ciphertext.length) return output;
  // A format's own cipher has taken off its padding of zeros.
  const padded = new Uint8Array(ciphertext.length);
  padded.set(output);
  return padded;
}

function paddingsOf({ description, paddings }: Trial): [Padding, number, Settings][] {
  const { padding = 'none', mode } = description;
  // A tool that fills a stream mode's last block with zeros does so whatever its padding is.
  const free = /^(ECB|P?CBC)$/.test(mode) || padding === 'pkcs7';
  if (!paddings || !free) return [[padding, 0, {}]];
  return Object.entries(paddings).map(([name, [cost, spelling = name]]) => [
    name as Padding,
    cost,
    name === padding ? {} : { padding: spelling },
  ]);
}

function judge(trial: Trial, excerpt: Excerpt, output: Uint8Array): Result[] {
  const { description, ivOrigin, notable } = trial;
  const { blockSize, mode, padding: usual = 'none' } = description;
  const { iv = new Uint8Array(blockSize) } = trial;
  const size = trial.ciphertext.length;
  const weighed = new Map<string, Evidence>();
  const isOneBlock = size <= blockSize;
  const ivBits = /^(CBC|CFB\d?)$/.test(mode) && !isOneBlock ? randomIvBits(ivOrigin) : NEVER;
  const modeBits = isOneBlock ? NEVER : -WRONG_MODE_COST;
  let garbled: Garbling | undefined;

  /** Evidence that the first block is plaintext under a wrong IV, where the right one is text. */
  function garbledFirstBlock(): number {
    if (mode !== 'CBC' && !(mode === 'ECB' && isOneBlock)) return NEVER;
    garbled ??= garbledBits(output.subarray(0, blockSize), iv, ivOrigin, isOneBlock);
    return garbled.bits;
  }

  return paddingsOf(trial).flatMap(([name, cost, settings]) => {
    const length = (excerpt.hasEnd && PADDINGS[name]?.measure(output.subarray(-blockSize))) || 0;
    if (length < 0) return [];
    const plaintext = output.subarray(0, output.length - length);
    const type = fileTypeOf(plaintext);
    const endConfirmed = length > 0 && name !== 'iso10126';
    const asked = `${length} ${endConfirmed}`;
    const counted = gather(plaintext, excerpt.units);
    const evidence = weighed.get(asked) ?? weigh(counted, blockSize, type, endConfirmed);
    weighed.set(asked, evidence);
    const { whole, start, first, laterBlocks, looks } = evidence;
    // Of all the lengths that a plaintext might have, one in each block's worth has this much padding.
    const checked = name === 'iso10126' ? 1 : length;
    const paddingBits =
      excerpt.hasEnd && usual !== 'none' && !isFiller(excerpt.ciphertext.subarray(-UNIT))
        ? 8 * checked - Math.log2(blockSize)
        : 0;
    const right = whole + paddingBits + (type && excerpt.hasEnd ? trailerBits(type, plaintext) : 0);
    const bits = { right, wrongIv: laterBlocks + paddingBits + ivBits, wrongMode: start + modeBits };
    if (strongest(bits) < notable) return [];
    if (right >= notable && blockSize > 1) {
      // On one block the learning models do worse than a fixed kind of text, which is what a wrong IV is weighed with.
      const gain = Math.max(0, plainBits(counted.subarray(0, blockSize)) - 1 - first);
      const besidesFirst = isOneBlock ? 0 : right - first;
      bits.right += gain;
      bits.wrongMode += gain;
      bits.wrongIv = Math.max(bits.wrongIv, besidesFirst + garbledFirstBlock());
    }
    return {
      ...bits,
      repeated: iv.every((byte) => byte === iv[0]) ? iv[0] : undefined,
      suspect: garbled?.suspect,
      paddingCost: cost,
      settings,
      description,
      looks,
      knownStart: type !== undefined,
      padding: excerpt.hasEnd ? { name, length } : undefined,
      plaintextLength: size - length,
      outcome: outcomeOf(plaintext, size - length, excerpt.hasEnd ? '' : name),
    };
  });
}

/** Evidence for a plaintext that a tag of this many bytes vouches for. */
export function weighWhole(plaintext: Uint8Array, description: Finding['description'], tagLength: number): Result {
  const { whole, looks } = weigh(plaintext.subarray(0, CLOSE_LOOK), description.blockSize, fileTypeOf(plaintext));
  return {
    paddingCost: 0,
    settings: {},
    description,
    right: 8 * tagLength + whole,
    wrongIv: NEVER,
    wrongMode: NEVER,
    looks,
    knownStart: true,
    plaintextLength: plaintext.length,
    outcome: outcomeOf(plaintext),
  };
}

function checkTag({ description, spec, key, iv, ciphertext, loom, notable }: Trial): Result[] {
  const { tagLength = 0, mode } = description;
  const { head, length } = ciphertext;
  if (length < tagLength) return [];
  const cipher = loom.cipher(spec, key);
  try {
    if (length > QUICK_TAG && mode === 'GCM') {
      // GCM encrypts by XOR, so encrypting the start of a ciphertext shows its plaintext.
      const start = cipher.encrypt(head.subarray(0, CLOSE_LOOK), { iv }).subarray(0, CLOSE_LOOK);
      const glimpse = weighWhole(start, { ...description, authenticated: false }, 0);
      if (glimpse.right < notable) return [];
      if (head.length < length) return [{ ...glimpse, plaintextLength: length - tagLength }];
    }
    return head.length < length ? [] : [weighWhole(cipher.decrypt(head, { iv }), description, tagLength)];
  } catch (error) {
    return unlessRefused(error) ?? [];
  } finally {
    cipher.destroy();
  }
}

export function runTrial(trial: Trial): Result[] {
  const { description, ciphertext } = trial;
  if (description.authenticated) return checkTag(trial);
  const cipher = unpaddedCipher(trial);
  const look = (excerpt: Excerpt) => judge(trial, excerpt, decryptRaw(cipher, excerpt, trial.iv));
  try {
    const glance = excerptOf(ciphertext, description, GLANCE);
    const results = look(glance);
    if (results.length === 0) return results;
    // The bare cipher takes any of its key sizes, but a name such as aes-256-cbc fixes one. This throws as `decrypt` would.
    if (!trial.createCipher) trial.loom.cipher(trial.spec, trial.key).destroy();
    return glance.complete ? results : look(excerptOf(ciphertext, description, CLOSE_LOOK));
  } finally {
    cipher.destroy();
  }
}
