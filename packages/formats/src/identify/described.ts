// Messages that state their own settings. Their tags say whether the secret is right.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import { anySignature, decryptStream } from '../calls/messages.ts';
import type { FormatOptions } from '../calls/options.ts';
import { detectLayout, type Encoding, WINDOW } from '../encoding/detect.ts';
import { layoutReader } from '../encoding/input.ts';
import { latin1, utf8 } from '../encoding/text.ts';
import { parseHeader } from '../formats/jwe/header.ts';
import { FORMATS, type Recipe } from '../formats/list.ts';
import type { Known } from './candidates.ts';
import type { Identification } from './rank.ts';
import { type RandomAccess, readAll } from './source.ts';

export interface Described {
  readonly recipe: Recipe;
  readonly reason: string;
  /** The secrets that it can be tried with. */
  readonly takes: readonly ('password' | 'key')[];
}

function describeAge(text: string): Described {
  const recipe = { format: 'age' } as const;
  if (text.startsWith('-----')) return { recipe, reason: 'It is an age file in ASCII armor.', takes: ['password'] };
  return text.includes('\n-> scrypt ')
    ? { recipe, reason: 'It is an age file, encrypted with a password.', takes: ['password'] }
    : { recipe, reason: 'It is an age file, encrypted to recipients: decrypt it with an identity.', takes: [] };
}

function describeJwe(text: string): Described {
  const { ctx: context } = parseHeader(utf8(text.slice(0, text.indexOf('.'))));
  const recipe = { format: 'jwe', ...(context && { context }) } as const;
  return { recipe, reason: 'It is a JWE token, which takes a key of 32 bytes.', takes: ['key'] };
}

/** Either format reads both. Gibberish shows in its 96-bit GCM tag. */
function describeEnvelope(text: string, { key }: Known): Described {
  return !key && /ts\W+96/.test(text) && /mode\W+gcm/.test(text)
    ? { recipe: { format: 'gibberish' }, reason: "It is SJCL's JSON as Gibberish 2 writes it.", takes: ['password'] }
    : { recipe: { format: 'sjcl' }, reason: "It is SJCL's JSON.", takes: ['password', 'key'] };
}

export function findDescribed(start: Uint8Array, known: Known, encoding?: Encoding): Described | undefined {
  let text: string;
  try {
    const reader = layoutReader(detectLayout(start, { encoding, signature: anySignature() }));
    text = latin1(concatBytes([reader.update(start)]).subarray(0, WINDOW));
  } catch {
    // Reading it as any other message will name the cause.
    return undefined;
  }
  if (FORMATS.age.signature?.test(text)) return describeAge(text);
  if (FORMATS.jwe.signature?.test(text)) return describeJwe(text);
  return FORMATS.sjcl.signature?.test(text) ? describeEnvelope(text, known) : undefined;
}

export async function tryDescribed(source: RandomAccess, described: Described, known: Known): Promise<Identification> {
  const { recipe, reason, takes } = described;
  const { loom, password, key, maxIterations } = known;
  const answer = (confidence: number, ...more: string[]) => ({ recipe, confidence, reasons: [reason, ...more] });
  if (!password && !key) return answer(1);
  const secret = key ? 'key' : 'password';
  if (!takes.includes(secret)) return answer(0, `A ${secret} cannot open it.`);
  try {
    // No output comes before a tag is verified, so the first is proof enough.
    const options = { ...recipe, loom, maxIterations, [secret]: key ?? password } as FormatOptions;
    for await (const _ of decryptStream(readAll(source), options)) break;
    return answer(1, 'The authentication tag is valid.');
  } catch (error) {
    if (!(error instanceof CipherloomError) || !['DECRYPTION_FAILED', 'INVALID_KEY'].includes(error.code)) throw error;
    return answer(0, `${error.message}.`);
  }
}
