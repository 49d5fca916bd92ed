// What stands between a wrong password and a result that is taken for the plaintext.
import type { Padding } from '@cipherloom/core';
import { createCodec, type FormatOptions } from './options.ts';

export interface Safeguards {
  readonly authenticated: boolean;
  readonly mode: string;
  readonly padding: Padding;
  readonly blockSize: number;
  /** Whether each message has its own salt or IV. */
  readonly salted: boolean;
  /** Whether the plaintext is UTF-16 that decrypting turns into UTF-8. Nearly any bytes are valid UTF-16. */
  readonly transcoded: boolean;
}

const TAGGED: Safeguards = {
  authenticated: true,
  mode: 'GCM',
  padding: 'none',
  blockSize: 1,
  salted: true,
  transcoded: false,
};

export function safeguardsOf(options: FormatOptions): Safeguards {
  // Every message that describes itself has a tag.
  if (!options.format || ['age', 'jwe', 'sjcl'].includes(options.format)) return TAGGED;
  const { scheme } = createCodec(options.format, options);
  // Gibberish reads either of its versions, so the weaker one counts.
  if (!scheme) return { ...TAGGED, authenticated: false, mode: 'CBC', padding: 'pkcs7', blockSize: 16 };
  const { plan, description } = scheme;
  return {
    authenticated: description.authenticated,
    mode: description.mode,
    padding: description.padding ?? 'none',
    blockSize: description.blockSize,
    salted: Boolean((plan.saltLength && plan.derivation && !plan.key) || (plan.ivFirst && description.ivSize)),
    transcoded: plan.afterDecrypt !== undefined,
  };
}
