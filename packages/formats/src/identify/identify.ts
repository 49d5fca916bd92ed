// Finds the recipe of a message from the one password or key that its owner has.
import type { Registry } from '@cipherloom/core';
import { type Limits, MAX_ITERATIONS, parseSettings } from '../calls/options.ts';
import * as field from '../contract/fields.ts';
import { ENCODINGS, type Encoding } from '../encoding/detect.ts';
import { readInput } from '../encoding/input.ts';
import { invalidInput } from '../encoding/text.ts';
import { checkIterations } from '../schemes/derive.ts';
import { type PasswordOrKey, passwordOrKey } from '../schemes/scheme.ts';
import type { Known } from './candidates.ts';
import { findDescribed, tryDescribed } from './described.ts';
import { type Identification, rank } from './rank.ts';
import { END, takeSamples } from './sample.ts';
import { search } from './search.ts';
import { describeShape } from './shape.ts';
import { type IdentifyInput, openSource, readRange } from './source.ts';

export interface IdentifyOptions extends PasswordOrKey, Limits {
  /** Where the program kept it outside the message. */
  readonly iv?: field.Hex;
  /** Likewise. */
  readonly salt?: field.Hex;
  /** The count, if you know it. Default: the common ones are tried. */
  readonly iterations?: number;
  /** Default: detected. */
  readonly encoding?: Encoding;
}

type Options = IdentifyOptions & { readonly loom: Registry };

const LONGEST_VALUE = 1024;

function parseOptions(options: Options): Known & { readonly encoding?: Encoding } {
  const { loom, maxIterations = MAX_ITERATIONS } = parseSettings(options);
  const { loom: _, maxIterations: __, ...rest } = options;
  const { hex, iterations } = field;
  const fields = { ...passwordOrKey, iv: hex, salt: hex, iterations, encoding: field.choice(ENCODINGS) };
  const known: Known = { ...field.parseFields(rest, fields, 'the options of identify'), loom, maxIterations };
  if (known.password && known.key) field.misconfigured('Give identify a password or a key, not both');
  const long = (['password', 'key', 'iv', 'salt'] as const).find((name) => (known[name]?.length ?? 0) > LONGEST_VALUE);
  if (long) field.misconfigured(`identify takes a ${long} of up to ${LONGEST_VALUE} bytes`);
  if (known.iterations) checkIterations(known.iterations, maxIterations);
  return known;
}

/** The recipes that may open the input, best first. Without a password or key, what its bytes show. */
export async function identify(input: IdentifyInput, options: Options): Promise<Identification[]> {
  const known = parseOptions(options);
  // Text may be binary that was read as text, which `decrypt` either takes as Latin-1 or refuses.
  const isRawText = typeof input === 'string' && (known.encoding === 'binary' || /^(Salted__|RandomIV)/.test(input));
  const source = openSource(isRawText ? readInput(input, known) : input);
  const start = await readRange(source, 0, END);
  const described = findDescribed(start, known, known.encoding);
  if (described) return [await tryDescribed(source, described, known)];
  const samples = (await takeSamples(source, start, known.encoding)).filter(({ length }) => length > 0);
  if (samples.length === 0) throw invalidInput('The input is empty');
  return known.password || known.key ? rank(search(samples, known)) : describeShape(samples[0]);
}
