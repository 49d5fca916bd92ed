// Tries one recipe, with each padding that its tool allows.
import type { Cipher, CipherDescription, Padding, Registry } from '@cipherloom/core';
import { toHex } from '@cipherloom/core/bytes';
import { PADDINGS } from '@cipherloom/modes/internal';
import type { Choice, Settings } from '../contract/choices.ts';
import type { Keys, Scheme } from '../schemes/scheme.ts';
import { type Evidence, NEVER, weigh } from './evidence.ts';
import { CLOSE_LOOK, type Excerpt, type Excerpts, GLANCE, gather } from './excerpt.ts';
import { fileTypeOf, trailerBits } from './file-types.ts';
import { PADDING_HABITS } from './habits.ts';
import { type Sample, unlessRefused } from './sample.ts';

export interface Trial {
  readonly candidate: Choice;
  readonly scheme: Scheme;
  readonly keys: Keys;
  readonly sample: Sample;
  readonly excerpts: Excerpts;
  readonly loom: Registry;
  /** Whether the recipe's IV is one that we made up. */
  readonly guessedIv: boolean;
}

/** Each bit count includes the cost of its own assumptions, but not the recipe's. */
export interface Finding extends Choice {
  readonly description: CipherDescription;
  /** Evidence that the recipe is right. */
  readonly right: number;
  /** Evidence that the key is right, but not the IV. */
  readonly wrongIv: number;
  /** Evidence that the key is right, but not the mode or where the message ends. */
  readonly wrongMode: number;
  readonly looks?: string;
  /** Whether the plaintext starts as some type of file does. */
  readonly knownStart: boolean;
  readonly guessedIv: boolean;
  /** Absent where the end was out of reach. */
  readonly padding?: { readonly name: Padding; readonly length: number };
  readonly plaintextLength: number;
  /** Equal for recipes that give the same plaintext. */
  readonly outcome: string;
}

/** Less evidence than this could not earn a place among the results. */
const NOTABLE = 8;
/** Two plaintexts of one length that agree this far are the same. */
const COMPARED = 1024;
const WRONG_MODE_COST = 6;

const strongest = ({ right, wrongIv, wrongMode }: Pick<Finding, 'right' | 'wrongIv' | 'wrongMode'>): number =>
  Math.max(right, wrongIv, wrongMode);

function unpaddedCipher({ scheme, keys, loom }: Trial): Cipher {
  const { cipher, mode, counter, rounds, effectiveKeyBits, padding } = scheme.description;
  const spec = { cipher, mode, counter, rounds, effectiveKeyBits, padding: padding && ('none' as const) };
  return scheme.plan.createCipher?.(keys.key) ?? loom.cipher(spec, keys.key);
}

function decryptRaw(cipher: Cipher, { ciphertext }: Excerpt, iv?: Uint8Array): Uint8Array {
  const output = cipher.decrypt(ciphertext, { iv });
  if (output.length === ciphertext.length) return output;
  // A format's own cipher has taken off its padding of zeros.
  const padded = new Uint8Array(ciphertext.length);
  padded.set(output);
  return padded;
}

function paddingsOf({ candidate, scheme }: Trial): [Padding, number, Settings][] {
  const { padding = 'none', mode } = scheme.description;
  const { format } = candidate.settings;
  const habits = PADDING_HABITS[String(format)];
  const free = /^(ECB|P?CBC)$/.test(mode) || (padding !== 'none' && format !== 'crypt-cbc');
  if (!habits || !free) return [[padding, 0, {}]];
  return Object.entries(habits).map(([name, [cost, spelling = name]]) => [
    name as Padding,
    cost,
    name === padding ? {} : { padding: spelling },
  ]);
}

/** How likely it is that the IV is wrong, and gave this first block. */
function wrongIvBits({ candidate: { settings }, scheme, guessedIv }: Trial, output: Uint8Array): number {
  const { blockSize } = scheme.description;
  // A .NET program may derive its key and still keep an IV of its own. The other tools leave no choice.
  if (settings.iv === undefined && (settings.ivFirst || settings.format !== 'dotnet')) return -10;
  // XOR with a printable IV leaves text half plausible, so a first block of ASCII has more to prove.
  const nearMiss = output.subarray(0, blockSize).every((byte) => byte < 128) ? blockSize : 0;
  if (guessedIv) return 2 * nearMiss;
  return (settings.iv === undefined ? 0 : nearMiss) - 3;
}

function judge(trial: Trial, excerpt: Excerpt, output: Uint8Array): Finding[] {
  const { candidate, scheme, sample, guessedIv } = trial;
  const { description } = scheme;
  const { blockSize, mode, padding: usual = 'none' } = description;
  const size = sample.length - scheme.headerLength;
  const weighed = new Map<string, Evidence>();
  const ivBits = /^(CBC|CFB\d?)$/.test(mode) && size > blockSize ? wrongIvBits(trial, output) : NEVER;
  const modeBits = size > blockSize ? -WRONG_MODE_COST : NEVER;

  return paddingsOf(trial).flatMap(([name, cost, settings]) => {
    const length = (excerpt.hasEnd && PADDINGS[name]?.measure(output.subarray(-blockSize))) || 0;
    if (length < 0) return [];
    const plaintext = output.subarray(0, output.length - length);
    const type = fileTypeOf(plaintext);
    const endConfirmed = length > 0 && name !== 'iso10126';
    const asked = `${length} ${endConfirmed}`;
    const evidence = weighed.get(asked) ?? weigh(gather(plaintext, excerpt.units), blockSize, type, endConfirmed);
    weighed.set(asked, evidence);
    const { whole, start, laterBlocks, looks } = evidence;
    // Of all the lengths that a plaintext might have, one in each block's worth has this much padding.
    const checked = name === 'iso10126' ? 1 : length;
    const paddingBits = excerpt.hasEnd && usual !== 'none' ? 8 * checked - Math.log2(blockSize) : 0;
    const bits = {
      right: whole + paddingBits + (type && excerpt.hasEnd ? trailerBits(type, plaintext) : 0),
      wrongIv: laterBlocks + paddingBits + ivBits,
      wrongMode: start + modeBits,
    };
    if (strongest(bits) < NOTABLE) return [];
    return {
      ...bits,
      cost: candidate.cost + cost,
      settings: { ...candidate.settings, ...settings, ...(sample.encoding && { encoding: sample.encoding }) },
      description,
      looks,
      knownStart: type !== undefined,
      guessedIv,
      padding: excerpt.hasEnd ? { name, length } : undefined,
      plaintextLength: size - length,
      outcome: `${size - length} ${excerpt.hasEnd || name} ${toHex(plaintext.subarray(0, COMPARED))}`,
    };
  });
}

/** The tag covers the whole message, so this needs all of it. */
function checkTag({ candidate, scheme, keys, sample, loom }: Trial): Finding[] {
  const { description, headerLength, plan } = scheme;
  const { tagLength = 0 } = description;
  if (sample.head.length < sample.length || sample.length < headerLength + tagLength) return [];
  const cipher = loom.cipher(plan.spec, keys.key);
  try {
    const plaintext = cipher.decrypt(sample.head.subarray(headerLength), { iv: keys.iv });
    const { whole, looks } = weigh(plaintext.subarray(0, CLOSE_LOOK), description.blockSize, fileTypeOf(plaintext));
    const finding = {
      cost: candidate.cost,
      settings: { ...candidate.settings, ...(sample.encoding && { encoding: sample.encoding }) },
      description,
      right: 8 * tagLength + whole,
      wrongIv: NEVER,
      wrongMode: NEVER,
      looks,
      knownStart: true,
      guessedIv: false,
      plaintextLength: plaintext.length,
      outcome: `${plaintext.length} ${toHex(plaintext.subarray(0, COMPARED))}`,
    };
    return [finding];
  } catch (error) {
    return unlessRefused(error) ?? [];
  } finally {
    cipher.destroy();
  }
}

export function runTrial(trial: Trial): Finding[] {
  const { description, headerLength, plan } = trial.scheme;
  if (description.authenticated) return checkTag(trial);
  const cipher = unpaddedCipher(trial);
  const look = (excerpt: Excerpt) => judge(trial, excerpt, decryptRaw(cipher, excerpt, trial.keys.iv));
  try {
    const glance = trial.excerpts(headerLength, description, GLANCE);
    const findings = look(glance);
    if (findings.length === 0) return findings;
    // The bare cipher takes any of its key sizes, but a name such as aes-256-cbc fixes one. This throws as `decrypt` would.
    if (!plan.createCipher) trial.loom.cipher(plan.spec, trial.keys.key).destroy();
    return glance.complete ? findings : look(trial.excerpts(headerLength, description, CLOSE_LOOK));
  } finally {
    cipher.destroy();
  }
}
