// Engines work in batches, and their faults sit where a batch ends.
import type { Cipher, CipherDescription } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { hasNarrowFeedback, isKeyWrap, takesWholeBlocks } from '../answers/recorded-message.ts';
import { filler } from '../sample.ts';
import { encryptIfServed, expectBothWays, messageFor, type Subject, type Trial, withCipher } from '../subject.ts';

const LARGEST_BATCH = 1 << 16;

/** In these modes the ciphertext of a message's start is the start of its ciphertext. */
const keepsPrefixes = (mode: string): boolean => /^(ECB|P?CBC|[CO]FB\d*|CTR|STREAM)$/.test(mode);

/** Ascending: every small count of blocks, then both sides of each power of two. */
function lengthsFor({ mode, blockSize }: CipherDescription): number[] {
  // The longest count their steps past 8 and 16 bits.
  if (isKeyWrap(mode)) return [...(mode === 'KWP' ? [1, 7, 8, 9, 15, 17, 31] : []), 16, 24, 32, 40, 64, 344, 88_000];
  const unit = blockSize > 1 ? blockSize : 16;
  const step = takesWholeBlocks(mode) ? unit : 1;
  const lengths = Array.from({ length: 34 }, (_, count) => count * unit + (count % 3 === 2 ? step : 0));
  lengths.push(...Array.from({ length: 34 }, (_, count) => count * step));
  for (let batch = unit; batch < 1.5 * LARGEST_BATCH; batch *= 2) lengths.push(batch - step, batch, batch + step);
  const shortest = /^(XTS|CBC.CS\d)$/.test(mode) ? unit : 0;
  const longest = hasNarrowFeedback(mode) ? 130 : Number.POSITIVE_INFINITY;
  return [...new Set(lengths)].filter((length) => length >= shortest && length <= longest).sort((a, b) => a - b);
}

type Expected = [ciphertext: Uint8Array, source: string];

/** From the first reference that serves the trial, or else from the subject itself, in the plainest way there is. */
async function expectedFor({ references, description }: Subject, cipher: Cipher, trial: Trial): Promise<Expected> {
  for (const { name, loom } of references) {
    const ciphertext = await encryptIfServed(loom, trial);
    if (ciphertext) return [ciphertext, name];
  }
  const { data, message } = trial;
  if (description.mode !== 'ECB') return [await cipher.encryptAsync(data, message), 'its own earlier result'];
  const blocks: Uint8Array[] = [];
  for (let at = 0; at < data.length; at += description.blockSize) {
    blocks.push(await cipher.encryptAsync(data.subarray(at, at + description.blockSize)));
  }
  return [concatBytes(blocks), 'its own single blocks'];
}

export function lengths(subject: Subject): Promise<void> {
  const { loom, spec, description, key } = subject;
  const all = lengthsFor(description);
  const longest = { spec, key, data: filler(all[all.length - 1], 9), message: messageFor(description) };
  return withCipher(loom.cipher(spec, key), async (cipher) => {
    const whole = keepsPrefixes(description.mode) && (await expectedFor(subject, cipher, longest));
    for (const length of all) {
      const trial = { ...longest, data: longest.data.subarray(0, length) };
      const [ciphertext, source] = whole || (await expectedFor(subject, cipher, trial));
      await expectBothWays(cipher, trial, whole ? ciphertext.subarray(0, length) : ciphertext, source);
    }
  });
}
