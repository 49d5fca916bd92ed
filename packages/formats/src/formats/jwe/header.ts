// The protected header: the first part of a token, authenticated but not encrypted.
import { CipherloomError } from '@cipherloom/core';
import { isBytes } from '@cipherloom/core/bytes';
import { type Field, misconfigured, text } from '../../contract/fields.ts';
import { passwordText } from '../../encoding/password.ts';
import { base64url } from '../../encoding/strict-base64.ts';
import { invalidInput, utf8 } from '../../encoding/text.ts';

export interface Header {
  readonly kid?: string;
  /** The context. */
  readonly ctx?: string;
  /** The content type. */
  readonly cty?: string;
}

export interface ReadHeader extends Header {
  /** In bytes, as its `enc` says. */
  readonly keySize: number;
}

/** The values of `enc` that are read, and the size of each one's key. Only the last is written. */
export const KEY_SIZES: ReadonlyMap<unknown, number> = new Map([
  ['A128GCM', 16],
  ['A192GCM', 24],
  ['A256GCM', 32],
]);

/** In characters of base64url. Within this, a token is also recognized without a format. */
const MAX_HEADER_LENGTH = 4000;
const MAX_LABEL_BYTES = 512;

export const isObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value) && !isBytes(value);

/** Drops the parser's error, which quotes its input. */
export function parseJson(json: string): unknown {
  try {
    return JSON.parse(json);
  } catch {
    return undefined;
  }
}

/** A `kid`, context or content type. An empty one is usually a variable that was never set. */
export const label: Field<string> = (value, name) => {
  const given = text(value, name);
  const size = utf8(JSON.stringify(given)).length - 2;
  return size > 0 && size <= MAX_LABEL_BYTES
    ? given
    : misconfigured(`${name} must have 1 to ${MAX_LABEL_BYTES} bytes, got ${size}`);
};

/** For errors: short, and with nothing that a terminal would obey. */
export const shown = (value: unknown): string =>
  typeof value === 'string' ? JSON.stringify(value.slice(0, 60).replace(/\p{C}/gu, '?')) : 'none';

export const encodeHeader = (header: Header): Uint8Array =>
  base64url.encode(utf8(JSON.stringify({ alg: 'dir', enc: 'A256GCM', ...header })));

function unsupported(message: string): never {
  throw new CipherloomError('UNSUPPORTED', message);
}

export function parseHeader(encoded: Uint8Array): ReadHeader {
  if (encoded.length > MAX_HEADER_LENGTH) {
    throw new CipherloomError('LIMIT', `A JWE header may have up to ${MAX_HEADER_LENGTH} characters`);
  }
  const bytes = base64url.decode(encoded);
  const header = bytes && parseJson(passwordText(bytes) ?? '');
  if (!isObject(header)) throw invalidInput('The header of the JWE token is not a JSON object in base64url');
  const { alg, enc, crit, kid, ctx, cty } = header;
  const keySize = KEY_SIZES.get(enc);
  if (alg !== 'dir' || !keySize) {
    unsupported(
      `The token has alg ${shown(alg)} and enc ${shown(enc)}; only "dir" with A128GCM, A192GCM or A256GCM is supported`,
    );
  }
  if ('zip' in header) unsupported('The token is compressed ("zip"), which is not supported');
  if ('crit' in header && !(Array.isArray(crit) && crit.length === 1 && crit[0] === 'ctx' && ctx !== undefined)) {
    unsupported('The token requires an extension ("crit") that is not supported');
  }
  if ([kid, ctx, cty].some((value) => value !== undefined && typeof value !== 'string')) {
    throw invalidInput('The "kid", "ctx" and "cty" of a JWE header must be text');
  }
  return { kid, ctx, cty, keySize } as ReadHeader;
}
