// What a recipe can promise about a result that decrypts without an error.
import type { Format, Safeguards } from '../contract/format.ts';
import { createCodec, parseSettings, type SharedOptions } from './options.ts';

const NONE: Safeguards = {
  authenticated: false,
  mode: 'CTR',
  padding: 'none',
  blockSize: 1,
  ivSize: 0,
  salted: false,
  transcoded: false,
};

const TAGGED: Safeguards = { ...NONE, authenticated: true, mode: 'GCM', ivSize: 12, salted: true };

export function findSafeguards(builtIn: readonly Format[], options: SharedOptions): Safeguards {
  const { format } = parseSettings(builtIn, options);
  // Every built-in format that describes itself has a tag. Of the caller's own, nothing is known.
  if (!format) return options.formats?.some(({ signature, ending }) => signature ?? ending) ? NONE : TAGGED;
  const codec = createCodec(format, options);
  codec.destroy?.();
  return { ...(codec.safeguards?.authenticated ? TAGGED : NONE), ...codec.safeguards };
}
