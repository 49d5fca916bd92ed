// The JSON envelope that SJCL defined and Gibberish 2 borrowed.
import { CipherloomError } from '@cipherloom/core';
import { describeBytes } from '../../encoding/describe.ts';
import { DigitReader } from '../../encoding/digits.ts';
import { toBase64 } from '../../encoding/output.ts';
import { invalidInput, utf8 } from '../../encoding/text.ts';
import { runWhole } from '../../streams/sessions.ts';

/** Sizes are in bytes. */
export interface Envelope {
  readonly mode: 'ccm' | 'gcm';
  readonly keySize: number;
  readonly tagLength: number;
  readonly iterations: number;
  readonly iv: Uint8Array;
  /** Absent where a key was given instead of a password. */
  readonly salt?: Uint8Array;
  /** As written: base64 from SJCL, plain text from Gibberish. */
  readonly adata: string;
  readonly ciphertext: Uint8Array;
}

/** An object with one of the envelope's keys first. Its quotes may be escaped, doubled or missing. */
export const ENVELOPE_START: RegExp = /^\{(?:\s|\\[nrt])*[\\"]*(?:iv|v|iter|ks|ts|mode|adata|cipher|salt|ct)[\\"]*\s*:/;

const hasKey = (start: string, names: string): boolean => new RegExp(`[{,\\s"](?:${names})[\\\\"]*\\s*:`).test(start);

/** Many programs' own JSON starts with "iv" or "ct" too. SJCL's may leave out settings, and with a key the salt. */
export const isEnvelope = (start: string, isKeyGiven: boolean): boolean =>
  hasKey(start, 'iter|adata|ks') || (hasKey(start, 'ct') && (isKeyGiven || hasKey(start, 'salt')));

/** Either format reads both tools' JSON. Gibberish shows in its 96-bit GCM tag. */
export const isGibberish = (start: string): boolean => /ts\W+96/.test(start) && /mode\W+gcm/.test(start);

export function fromBase64(text: string): Uint8Array | undefined {
  try {
    return runWhole(new DigitReader('base64'), utf8(text));
  } catch {
    return undefined;
  }
}

function parseJson(message: Uint8Array): Record<string, unknown> {
  // No value holds a raw line break, so any there is came from wrapping.
  const text = new TextDecoder().decode(message).replace(/[\r\n]/g, '');
  if (!ENVELOPE_START.test(text)) throw invalidInput(`SJCL's JSON was expected, but ${describeBytes(message)}`);
  const readings = [
    () => text,
    // Copied from inside a JSON string, or from a CSV cell.
    () => JSON.parse(`"${text}"`),
    () => text.replaceAll('""', '"'),
    // The first releases of SJCL left keys bare.
    () => text.replace(/([{,])(\w+):/g, '$1"$2":'),
  ];
  for (const reading of readings) {
    try {
      return JSON.parse(reading());
    } catch {
      // On to the next reading.
    }
  }
  throw invalidInput("The input starts as SJCL's JSON, but is damaged or cut short");
}

export function readEnvelope(message: Uint8Array): Envelope {
  const {
    v = 1,
    cipher = 'aes',
    mode = 'ccm',
    ks = 128,
    ts = 64,
    iter = 10_000,
    adata = '',
    ...rest
  } = parseJson(message);
  const refuse = (key: string, wanted: string): never => {
    throw invalidInput(`"${key}" in the JSON must be ${wanted}`);
  };
  const bytes = (key: string): Uint8Array => {
    const value = rest[key];
    return (typeof value === 'string' && fromBase64(value)) || refuse(key, 'base64');
  };
  const size = (key: string, value: unknown, known: number[]): number =>
    (known.find((bits) => bits === value) ?? refuse(key, known.join(' or '))) / 8;

  if (rest.ct === undefined) {
    throw invalidInput(
      'The input is JSON without a "ct" field. If it is a program\'s own, give a custom recipe, or let identify find one',
    );
  }
  if (v !== 1 || cipher !== 'aes' || (mode !== 'ccm' && mode !== 'gcm') || 'kemtag' in rest) {
    throw new CipherloomError(
      'UNSUPPORTED',
      "Of SJCL's JSON, only version 1 with AES in CCM or GCM is read: not OCB2 or ECC",
    );
  }
  const iv = bytes('iv');
  if (iv.length < 8 || iv.length > 16) refuse('iv', '8 to 16 bytes');
  return {
    mode,
    keySize: size('ks', ks, [128, 192, 256]),
    tagLength: size('ts', ts, [64, 96, 128]),
    iterations: typeof iter === 'number' && Number.isInteger(iter) && iter > 0 ? iter : refuse('iter', 'a count'),
    iv,
    salt: rest.salt === undefined ? undefined : bytes('salt'),
    adata: typeof adata === 'string' ? adata : refuse('adata', 'text'),
    ciphertext: bytes('ct'),
  };
}

export function writeEnvelope({
  mode,
  keySize,
  tagLength,
  iterations,
  iv,
  salt,
  adata,
  ciphertext,
}: Envelope): Uint8Array {
  const sizes = { iter: iterations, ks: 8 * keySize, ts: 8 * tagLength };
  const data = { salt: salt && toBase64(salt), ct: toBase64(ciphertext) };
  return utf8(JSON.stringify({ iv: toBase64(iv), v: 1, ...sizes, mode, adata, cipher: 'aes', ...data }));
}
