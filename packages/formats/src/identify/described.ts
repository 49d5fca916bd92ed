// Messages that state their own settings. Their tags say whether the secret is right.
import { CipherloomError } from '@cipherloom/core';
import { streamOnce } from '../calls/messages.ts';
import { createCodec, type SharedOptions } from '../calls/options.ts';
import { expectedBy, hasSignature } from '../calls/prepare.ts';
import type { Settings } from '../contract/choices.ts';
import type { Description, Format } from '../contract/format.ts';
import { readInput } from '../encoding/input.ts';
import { TRY_IDENTIFY } from '../schemes/plan.ts';
import type { Input } from './input.ts';
import type { Known } from './options.ts';
import { readAll, readRange } from './source.ts';

export interface Described extends Description {
  readonly format: Format;
}

export function findDescribed({ opening }: Input, known: Known): Described | undefined {
  for (const format of known.formats.filter((one) => hasSignature(one, opening))) {
    const description = format.describe
      ? format.describe(opening, { ...known, length: 0 })
      : { reason: `It starts as a message of the ${format.name} format does.` };
    if (description) return { ...description, format };
  }
  return undefined;
}

/** The recipe as it opened, why it did not, or neither where only the plaintext can tell. */
interface Verdict {
  readonly settings?: Settings;
  readonly failure?: string;
  /** Set where the message only starts like one of this format. */
  readonly misfit?: CipherloomError;
}

const SECRET_AT_FAULT = ['DECRYPTION_FAILED', 'INVALID_KEY', 'INVALID_CONFIG'];

export async function tryDescribed({ source }: Input, described: Described, known: Known): Promise<Verdict> {
  const { format, settings, takes = Object.keys(format.secrets) } = described;
  const { loom, password, key, maxIterations, encoding } = known;
  const secret = key ? 'key' : 'password';
  if (!takes.includes(secret)) return { failure: `A ${secret} cannot open it.` };
  const call = { format: format.name, loom, maxIterations, encoding, [secret]: key ?? password };
  const options: SharedOptions = { ...settings, ...call };
  try {
    const codec = createCodec(format, options);
    try {
      if (!described.authenticated && !codec.safeguards?.authenticated) return {};
      if (codec.discover) {
        const message = readInput(await readRange(source, 0, source.size), { ...expectedBy(format, codec), encoding });
        return { settings: { ...settings, ...(await codec.discover(message)) } };
      }
      // No output comes before a tag is verified, so the first is proof enough.
      for await (const _ of streamOnce([format], options, (prepared) => prepared.decryptStream(readAll(source)))) break;
      return { settings: settings ?? {} };
    } finally {
      codec.destroy?.();
    }
  } catch (error) {
    if (!(error instanceof CipherloomError)) throw error;
    if (error.code === 'INVALID_INPUT' || error.code === 'UNSUPPORTED') return { misfit: error };
    if (!SECRET_AT_FAULT.includes(error.code)) throw error;
    return { failure: `${error.message.replace(`; ${TRY_IDENTIFY}`, '')}.` };
  }
}
