// JWE compact with direct encryption under AES-256-GCM: a short token for a field or a cookie.
import type { Registry } from '@cipherloom/core';
import { checkBytes, checkKeys, isBytes } from '@cipherloom/core/bytes';
import { parseFields, wrongType } from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { invalidInput, utf8 } from '../../encoding/text.ts';
import { ONE_STEP } from '../../streams/pace.ts';
import { label, parseHeader } from './header.ts';
import { invalidKey, type Jwk, type KeyRing, keyRing, oneKey } from './keys.ts';
import { type OpenedToken, scratch, type TokenOptions, Tokens } from './tokens.ts';

export interface JweRecipe {
  readonly format: 'jwe';
  /** Names the key in each token. In a ring it picks the key to encrypt with; the default is a JWK set's first. */
  readonly kid?: string;
  /** Where the value belongs, such as `users.email`. Readable in the token, which opens under no other. */
  readonly context?: string;
}

export interface JweOptions extends Omit<JweRecipe, 'format'> {
  readonly key?: Uint8Array | Jwk;
  readonly keys?: KeyRing;
}

/** Keys and a context for any number of values, synchronously and with tokens as text. */
export interface PreparedJwe {
  /** `contentType` is stored as the token's `cty`. */
  encrypt(value: Uint8Array | string, contentType?: string): string;
  decrypt(token: string): Uint8Array<ArrayBuffer>;
  /** Decrypts, and also tells the content type and whether the token is due for rotation. */
  open(token: string): OpenedToken;
  /** Wipes the keys. Later calls fail. */
  destroy(): void;
}

export const jwe: Format<JweRecipe, Pick<TokenOptions, 'key' | 'keys'>> = {
  name: 'jwe',
  fields: { kid: label, context: label },
  secrets: { key: oneKey, keys: keyRing },
  // The base64url of a JSON object, then a dot.
  signature: /^e[wy][\w-]{8,}\./,
  textSettings: {},
  prepare(options, { loom }) {
    const tokens = new Tokens(options, loom);
    return {
      safeguards: { authenticated: true },
      encrypt: (plaintext) => (plaintext.length > ONE_STEP ? tokens.sealLong(plaintext) : tokens.seal(plaintext)),
      decrypt: (token) => (token.length > ONE_STEP ? tokens.openLong(token) : tokens.open(token).plaintext),
      destroy: () => tokens.destroy(),
    };
  },
  describe(start) {
    const { ctx: context, keySize } = parseHeader(utf8(start.slice(0, start.indexOf('.'))));
    return {
      settings: context ? { context } : {},
      reason: `It is a JWE token, which takes a key of ${keySize} bytes.`,
    };
  },
};

export function prepareJwe(options: JweOptions & { readonly loom: Registry }): PreparedJwe {
  const fields = { ...jwe.fields, ...jwe.secrets };
  checkKeys(options, [...Object.keys(fields), 'loom'], 'the options of prepareJwe');
  const { loom, ...given } = options;
  if (typeof loom?.cipher !== 'function') wrongType('loom', 'a registry', loom);
  const parsed: TokenOptions = parseFields(given, fields, 'the options of prepareJwe');
  // Bare bytes of the wrong size are most likely a mistake, which should show at start-up and not at the first write.
  if (isBytes(given.key) && parsed.key?.cannotEncrypt) {
    invalidKey(`${parsed.key.cannotEncrypt}. To only read with a shorter key, give it as a JWK or in keys`);
  }
  const tokens = new Tokens(parsed, loom);
  const [encoder, decoder, memory] = [new TextEncoder(), new TextDecoder(), scratch()];

  function open(token: string): OpenedToken {
    if (typeof token !== 'string') throw invalidInput(`The token must be text, got ${typeof token}`);
    const bytes = memory(token.length);
    if (encoder.encodeInto(token, bytes).read < token.length)
      throw invalidInput('A JWE token has only ASCII characters');
    return tokens.open(bytes);
  }

  return {
    encrypt(value, contentType) {
      const plaintext = typeof value === 'string' ? utf8(value) : value;
      checkBytes(plaintext, 'A value that is not text', 'INVALID_INPUT');
      const cty = contentType === undefined ? undefined : label(contentType, 'contentType');
      return decoder.decode(tokens.seal(plaintext, cty, memory));
    },
    decrypt: (token) => open(token).plaintext,
    open,
    destroy: () => tokens.destroy(),
  };
}
