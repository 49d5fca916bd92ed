// Which bytes of a message are what, for a person to look at.
import { misconfigured } from '../contract/fields.ts';
import type { Format, MessagePart } from '../contract/format.ts';
import { readInput } from '../encoding/input.ts';
import { createCodec, parseSettings, type SharedOptions } from './options.ts';
import { expectedBy } from './prepare.ts';

export function findParts(
  builtIn: readonly Format[],
  data: Uint8Array | string,
  options: SharedOptions,
): readonly MessagePart[] | undefined {
  const { format = misconfigured('partsOf needs a format'), encoding } = parseSettings(builtIn, options);
  const codec = createCodec(format, options);
  try {
    return codec.partsOf?.(readInput(data, { ...expectedBy(format, codec), encoding }));
  } finally {
    codec.destroy?.();
  }
}
