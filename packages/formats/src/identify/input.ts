// Reads the input in each way that a format may want it.
import type { CipherloomError } from '@cipherloom/core';
import { anySignature } from '../calls/prepare.ts';
import type { Clues } from '../contract/clues.ts';
import { detectLayout, WINDOW } from '../encoding/detect.ts';
import { layoutReader, readInput, readInputPaced } from '../encoding/input.ts';
import { decodeUtf8, invalidInput, latin1 } from '../encoding/text.ts';
import type { Known } from './options.ts';
import { END, type Sample, SMALL, takeSamples, unlessRefused } from './sample.ts';
import { type IdentifyInput, openSource, type RandomAccess, readRange } from './source.ts';

/** One way to read the input. */
export interface Reading {
  /** Absent where the input is not bytes, hex or base64. */
  readonly sample?: Sample;
  readonly clues: Clues;
  /** All of the input, as it was given. Absent if it is too large to hold. */
  whole(): Promise<Uint8Array | undefined>;
}

export interface Input {
  readonly source: RandomAccess;
  readonly start: Uint8Array;
  /** The start of the message as a signature sees it. */
  readonly opening: string;
}

/** The most that is held for a format that needs all of a message. */
const HELD = 16 * 2 ** 20;

export async function openInput(input: IdentifyInput, known: Known): Promise<Input> {
  const { encoding, formats } = known;
  // Text may be binary that was read as text, which `decrypt` either takes as Latin-1 or refuses.
  const isRawText = typeof input === 'string' && (encoding === 'binary' || /^(Salted__|RandomIV)/.test(input));
  const source = openSource(isRawText ? readInput(input, { encoding }) : input);
  const start = await readRange(source, 0, END);
  try {
    const reader = layoutReader(detectLayout(start, { encoding, signature: anySignature(formats) }));
    return { source, start, opening: latin1(reader.update(start).subarray(0, WINDOW)) };
  } catch (error) {
    // Reading it as any other message will name the cause.
    return unlessRefused(error) ?? { source, start, opening: '' };
  }
}

async function textOf(bytes?: Uint8Array): Promise<string | undefined> {
  try {
    const text = bytes && decodeUtf8(await readInputPaced(bytes, { input: 'text' }));
    return text && !/[^\t\n -\uffff]/.test(text.slice(0, WINDOW)) ? text : undefined;
  } catch (error) {
    return unlessRefused(error);
  }
}

/** As where base64 is applied twice. */
const isTextAgain = ({ head }: Sample): boolean => /^[\n\r -~]+$/.test(latin1(head.subarray(32, 96)));

function cluesOf(known: Known, sample?: Sample, text?: string): Clues {
  const { loom, password, key, ivs, salts, iterations, maxIterations } = known;
  const magic = sample && latin1(sample.head.subarray(0, 8));
  return {
    ...{ loom, password, key, ivs, salts, iterations, maxIterations, text },
    message: sample?.head,
    tail: sample?.tail,
    length: sample?.length ?? 0,
    encoding: sample?.encoding,
    header: magic === 'Salted__' || magic === 'RandomIV' ? magic : undefined,
  };
}

/** `problem` says why the input is not bytes, hex or base64. It matters only if no format can read the text either. */
export async function readAllWays(
  { source, start, opening }: Input,
  known: Known,
): Promise<{ readings: Reading[]; problem?: CipherloomError }> {
  let held: Promise<Uint8Array | undefined> | undefined;
  const whole = () => {
    held ??= source.size <= HELD ? readRange(source, 0, source.size) : Promise.resolve(undefined);
    return held;
  };
  let samples: Sample[] = [];
  let problem: CipherloomError | undefined;
  try {
    samples = (await takeSamples(source, start, known)).filter(({ length }) => length > 0);
    if (samples.length === 0) throw invalidInput('The input is empty');
  } catch (error) {
    unlessRefused(error);
    problem = error as CipherloomError;
  }
  const mayBeText =
    source.size <= SMALL || problem || isTextAgain(samples[0]) || anySignature(known.formats).test(opening);
  const text = mayBeText && !known.encoding ? await textOf(await whole()) : undefined;
  if (problem) return { problem, readings: [{ clues: cluesOf(known, undefined, text), whole }] };
  const readings = samples.map((sample, at) => ({
    sample,
    whole,
    clues: cluesOf(known, sample, at ? undefined : text),
  }));
  return { readings };
}
