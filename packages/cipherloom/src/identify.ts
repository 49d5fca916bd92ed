import type { Identification, IdentifyInput, IdentifyOptions } from '@cipherloom/formats';
import { type LoomChoice, withFormats } from './messages.ts';

/** The recipes that may open the input, best first. Without a password or key, what its bytes show. */
export async function identify(
  input: IdentifyInput,
  options: IdentifyOptions & LoomChoice = {},
): Promise<Identification[]> {
  return withFormats(options, (formats, call) => formats.identify(input, call));
}
