// Decrypts the ends of a message with one key and IV, and weighs the result under each padding that its tool allows.
import type { Cipher, CipherDescription, Padding, Registry } from '@cipherloom/core';
import { toHex } from '@cipherloom/core/bytes';
import { PADDINGS } from '@cipherloom/modes/internal';
import type { Settings, Unlocked } from '../contract/choices.ts';
import type { Format } from '../contract/format.ts';
import { takesWholeBlocks } from '../schemes/framing.ts';
import { aboutDecrypted, aboutFiller } from './doubts.ts';
import { type Evidence, NEVER, weigh } from './evidence.ts';
import { CLOSE_LOOK, type Excerpt, excerptOf, GLANCE, gather, isFiller, UNIT } from './excerpt.ts';
import { fileTypeOf, trailerBits } from './file-types.ts';
import { type Finding, type IvOrigin, strongest } from './finding.ts';
import { type Garbling, garbledBits, plainBits, randomIvBits } from './first-block.ts';
import { findLeftover, LEFTOVER_COST, type Leftover } from './leftover.ts';
import { endsInNoise, endsInStrayByte } from './noise.ts';
import { unlessRefused } from './sample.ts';

export interface Trial extends Omit<Unlocked, 'details'> {
  readonly loom: Registry;
  readonly description: CipherDescription;
  readonly createCipher?: (key: Uint8Array) => Cipher;
  readonly paddings: Format['paddings'];
  /** Whether the recipe can take off a padding of the program's own. */
  readonly takesPadTo: boolean;
  readonly ivOrigin: IvOrigin;
  /** Less evidence than this is not reported. */
  readonly notable: number;
}

/** `settings` are only what the padding adds to the recipe's. */
export type Result = Omit<Finding, 'cost' | 'ivOrigin' | 'ignored' | 'notes'>;

/** Two plaintexts of one length that agree this far are the same. */
const COMPARED = 1024;
const OPENING = 16;
const WRONG_MODE_COST = 6;
/** Fewer zeros than this may end a C string. */
const SHORTEST_FILLER = 3;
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

/** The keys of a recipe that takes off the cipher's padding, and then the program's. */
const removing = (padding: Padding, { name, size }: Leftover): Settings => ({
  ...(padding !== 'none' && { padding }),
  padTo: size,
  ...(name !== 'pkcs7' && { padWith: name }),
});

/** A binary file may end in zeros of its own, and so may UTF-16 in one. A record may end in spaces. */
function fillersOf(plaintext: Uint8Array, isBlockMode: boolean): Padding[] {
  const last = plaintext[plaintext.length - 1];
  if (last !== 0 && last !== 32) return [];
  const end = plaintext.findLastIndex((byte) => byte !== last) + 1;
  const before = plaintext.subarray(Math.max(0, end - 32), end);
  if (before.some((byte) => byte < 9)) return [];
  if (last === 0 && plaintext[end - 1] === 0x80 && endsInStrayByte(before)) return ['iso7816'];
  return isBlockMode ? ['zero', 'space'] : ['zero'];
}

function judge(trial: Trial, excerpt: Excerpt, output: Uint8Array): Result[] {
  const { description, ivOrigin, notable } = trial;
  const { blockSize, mode, padding: usual = 'none' } = description;
  const { iv = new Uint8Array(blockSize) } = trial;
  const size = trial.ciphertext.length;
  const weighed = new Map<string, Evidence>();
  const isOneBlock = size <= blockSize;
  const isBlockMode = takesWholeBlocks(mode);
  const ivBits = /^(CBC|CFB\d?)$/.test(mode) && !isOneBlock ? randomIvBits(ivOrigin) : NEVER;
  const modeBits = isOneBlock ? NEVER : -WRONG_MODE_COST;
  let garbled: Garbling | undefined;

  /** Evidence that the first block is plaintext under a wrong IV, where the right one is text. */
  function garbledFirstBlock(): number {
    if (mode !== 'CBC' && !(mode === 'ECB' && isOneBlock)) return NEVER;
    garbled ??= garbledBits(output.subarray(0, blockSize), iv, ivOrigin, isOneBlock);
    return garbled.bits;
  }

  /** `outer` bytes are the cipher's padding, and `removed` is the program's inside it. */
  function weighUnpadded(name: Padding, cost: number, settings: Settings, outer: number, removed?: Leftover): Result[] {
    const length = outer + (removed?.length ?? 0);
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
      excerpt.hasEnd && (usual !== 'none' || removed) && !isFiller(excerpt.ciphertext.subarray(-UNIT))
        ? 8 * checked - Math.log2(removed?.size ?? blockSize)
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
    const total = excerpt.hasEnd ? size - length : undefined;
    const padding = length > 0 ? (removed?.name ?? name) : undefined;
    const decrypted = {
      plaintext,
      seamless: excerpt.complete ? plaintext : counted,
      evidence,
      type,
      total,
      padding,
      isBlockMode,
    };
    const result = {
      ...bits,
      doubt: right >= notable ? aboutDecrypted(decrypted) : undefined,
      opening: plaintext.slice(0, OPENING),
      repeated: iv.every((byte) => byte === iv[0]) ? iv[0] : undefined,
      suspect: garbled?.suspect,
      paddingCost: cost,
      settings,
      description,
      looks,
      knownStart: type !== undefined,
      padding: excerpt.hasEnd ? { name, length: outer } : undefined,
      hasNoisyEnd: excerpt.hasEnd && length === 0 && endsInNoise(plaintext),
      leftover: removed && { ...removed, isRemoved: true },
      plaintextLength: size - length,
      outcome: outcomeOf(plaintext, size - length, excerpt.hasEnd ? '' : name),
    };
    return [result];
  }

  return paddingsOf(trial).flatMap(([name, cost, settings]) => {
    const outer = (excerpt.hasEnd && PADDINGS[name]?.measure(output.subarray(-blockSize))) || 0;
    if (outer < 0) return [];
    const plain = weighUnpadded(name, cost, settings, outer);
    if (!excerpt.hasEnd || (outer > 0 && name !== 'pkcs7')) return plain;
    // Filler says nothing of the key, so it is looked for only where the rest already looks right.
    const fillers = outer === 0 && plain.length > 0 ? fillersOf(output, isBlockMode) : [];
    const leftover = findLeftover(output.subarray(0, output.length - outer), size - outer, fillers);
    if (!leftover) return plain;
    const kept = plain.map((result) => ({ ...result, leftover: { ...leftover, isRemoved: false } }));
    // What fits in one block, the cipher's own paddings cover.
    const isCovered = isBlockMode && outer === 0 && leftover.length <= blockSize;
    const mayBeData = leftover.name !== 'pkcs7' && leftover.length < SHORTEST_FILLER;
    if (!trial.takesPadTo || isCovered || mayBeData || (name !== 'none' && name !== 'pkcs7')) return kept;
    const ownCost = LEFTOVER_COST * (leftover.name === 'pkcs7' ? 1 : 2);
    return [...kept, ...weighUnpadded(name, ownCost, removing(name, leftover), outer, leftover)];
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
    opening: plaintext.slice(0, OPENING),
    plaintextLength: plaintext.length,
    outcome: outcomeOf(plaintext),
  };
}

/** A tag vouches for the program's padding too, and so cannot tell it from the plaintext. */
function weighTagged(plaintext: Uint8Array, { description, takesPadTo }: Trial): Result[] {
  const { tagLength = 0 } = description;
  const whole = weighWhole(plaintext, description, tagLength);
  const leftover = findLeftover(plaintext, plaintext.length, []);
  if (!leftover) return [{ ...whole, doubt: aboutFiller(plaintext, plaintext.length, false) }];
  const kept = { ...whole, leftover: { ...leftover, isRemoved: false } };
  if (!takesPadTo) return [kept];
  const inner = weighWhole(plaintext.subarray(0, -leftover.length), description, tagLength);
  const removed = {
    ...inner,
    right: inner.right + 8 * leftover.length - Math.log2(leftover.size),
    paddingCost: LEFTOVER_COST,
    settings: removing('none', leftover),
    leftover: { ...leftover, isRemoved: true },
  };
  return [kept, removed];
}

function checkTag(trial: Trial): Result[] {
  const { description, spec, key, iv, ciphertext, loom, notable } = trial;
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
    return head.length < length ? [] : weighTagged(cipher.decrypt(head, { iv }), trial);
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
