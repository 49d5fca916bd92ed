// Decodes a small input whole, and only the two ends of a large one.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { detectLayout, type Encoding, type Layout } from '../encoding/detect.ts';
import { layoutReader } from '../encoding/input.ts';
import { join, NOTHING, runStream, runWhole } from '../streams/sessions.ts';
import { type RandomAccess, readAll, readRange } from './source.ts';

/** The ends of a decoded message. Both are all of it when it is small. */
interface Ends {
  readonly length: number;
  readonly head: Uint8Array;
  readonly tail: Uint8Array;
}

export interface Sample extends Ends {
  readonly layout: Layout;
  /** Set where `decrypt` has to be told. */
  readonly encoding?: Encoding;
}

/** How much is read at each end. */
export const END: number = 32 * 1024;
export const SMALL: number = 4 * END;
const LINE_FEED = 10;
/** Whole groups of base64, hex and hex with separators, in UTF-8 and UTF-16. */
const UNWRAPPED_PERIOD = 24;

const isDigit = (byte: number): boolean => /[\w+/-]/.test(String.fromCharCode(byte));

/** Whether digits and other characters repeat their pattern for two periods on each side of `at`. */
function isPeriodic(text: Uint8Array, at: number, period: number): boolean {
  for (let index = at - 2 * period; index < at + 2 * period; index++) {
    if (isDigit(text[index]) !== isDigit(text[index - period])) return false;
  }
  return true;
}

/** Leaves out whole lines from the middle, where the lines at both ends are of one length and in step. */
async function skipMiddle(source: RandomAccess, start: Uint8Array, layout: Layout): Promise<Ends | undefined> {
  const last = start.lastIndexOf(LINE_FEED);
  const previous = last > 0 ? start.lastIndexOf(LINE_FEED, last - 1) : -1;
  const line = previous < 0 ? UNWRAPPED_PERIOD : last - previous;
  if (4 * line > END) return undefined;
  // Four lines always hold whole bytes.
  const lines = 4 * Math.floor((source.size - 2 * END) / (4 * line));
  const end = await readRange(source, END + lines * line, source.size);
  if (!isPeriodic(join(start, end), END, line)) return undefined;
  const reader = layoutReader(layout);
  const head = reader.update(start);
  const tail = runWhole(reader, end);
  const again = layoutReader(layout);
  again.update(start.subarray(0, END - 4 * line));
  const perFourLines = again.update(start.subarray(END - 4 * line)).length;
  return { length: head.length + (lines / 4) * perFourLines + tail.length, head, tail };
}

async function readThrough(source: RandomAccess, layout: Layout): Promise<Ends> {
  let [length, head, tail] = [0, NOTHING, NOTHING];
  for await (const chunk of runStream(layoutReader(layout), readAll(source))) {
    length += chunk.length;
    if (head.length < END) head = concatBytes([head, chunk]);
    tail = concatBytes([tail.subarray(-END), chunk]);
  }
  return { length, head, tail };
}

export function unlessRefused(error: unknown): undefined {
  if (error instanceof CipherloomError) return undefined;
  throw error;
}

async function readEnds(source: RandomAccess, start: Uint8Array, layout: Layout): Promise<Ends> {
  const { size } = source;
  if (size <= SMALL) {
    const message = runWhole(layoutReader(layout), join(start, await readRange(source, start.length, size)));
    return { length: message.length, head: message, tail: message };
  }
  if (layout.encoding === 'binary')
    return { length: size, head: start, tail: await readRange(source, size - END, size) };
  return (await skipMiddle(source, start, layout).catch(unlessRefused)) ?? readThrough(source, layout);
}

/** Beyond this, one reading is always clear. */
const AMBIGUOUS_SIZE = 64;

/** One sample for each way to read the input. Only a short input has several. */
export async function takeSamples(
  source: RandomAccess,
  start: Uint8Array,
  { encoding: stated }: { readonly encoding?: Encoding },
): Promise<Sample[]> {
  async function sampleAs(encoding?: Encoding): Promise<Sample> {
    const layout = detectLayout(start, { encoding });
    return { ...(await readEnds(source, start, layout)), layout, encoding };
  }
  try {
    return [await sampleAs(stated)];
  } catch (error) {
    unlessRefused(error);
    const { message } = error as CipherloomError;
    if (stated || source.size > AMBIGUOUS_SIZE || !message.includes('state its encoding')) {
      throw error;
    }
    const readings = (['hex', 'base64', 'binary'] as const).map((encoding) => sampleAs(encoding).catch(unlessRefused));
    return (await Promise.all(readings)).filter((sample) => sample !== undefined);
  }
}
