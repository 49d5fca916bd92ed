// Laravel's Encrypter: base64 of JSON with the IV, the ciphertext, and an HMAC or a tag.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes, equalBytes, toHex } from '@cipherloom/core/bytes';
import { hmac } from '@cipherloom/digest';
import type { Settings } from '../../contract/choices.ts';
import * as field from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { invalidInput, latin1, utf8 } from '../../encoding/text.ts';
import { decodeDigits, encode, unescapeUrl } from '../../layout/encoders.ts';
import { encoded, joined, type Layout, part } from '../../layout/layout.ts';
import { isJsonObject, parseJson } from '../../layout/read.ts';
import { destroyAll } from '../../schemes/attempts.ts';
import type { Plan } from '../../schemes/plan.ts';
import { schemeCodec } from '../../schemes/scheme-codec.ts';
import {
  decodeSecret,
  invalidKey,
  type PasswordOrKey,
  passwordOrKey,
  refuseUnused,
  secretOf,
} from '../../schemes/secrets.ts';
import { isOtherSerialized, serializeString, unserializeString } from './serialized.ts';

const CIPHERS = ['aes-256-cbc', 'aes-128-cbc', 'aes-256-gcm', 'aes-128-gcm'] as const;

export interface LaravelRecipe {
  readonly format: 'laravel';
  /** Default: writing uses CBC, and reading takes either. The key decides between 128 and 256. */
  readonly cipher?: (typeof CIPHERS)[number];
  /** `php` for `Crypt::encrypt`, `none` for `encryptString`. Default: reading takes either, and writing uses `php`. */
  readonly serializer?: 'php' | 'none';
  /** `cookie`: the value is bound to the cookie's name, is not serialized, and is escaped for a URL. */
  readonly variant?: 'cookie';
  /** Of the cookie. Reading checks it if it is given. */
  readonly name?: string;
}

type Options = field.Parsed<LaravelRecipe & PasswordOrKey>;
type Mode = 'cbc' | 'gcm';

/** Base64 of `{"iv":"`, an IV, and `"value"` in each of the three ways that base64 can cut it. */
const SIGNATURE = /^eyJpdiI6I[\w+/%]{20,80}(?:InZhbHVlIj|J2YWx1ZSI6|idmFsdWUiO)/;
const KEY_PREFIX = 'base64:';
const PREFIX_LENGTH = 41;

/** APP_KEY as it stands in `.env`. What is written in base64 counts as a key, and not as a password. */
function readKey(options: Options): Pick<Plan, 'password' | 'key'> {
  const secret = secretOf('laravel', options);
  const isMarked = latin1(secret.subarray(0, KEY_PREFIX.length)) === KEY_PREFIX;
  if (!isMarked && [16, 32].includes(secret.length)) return options;
  const key = decodeSecret('base64', secret.subarray(isMarked ? KEY_PREFIX.length : 0));
  if (key && [16, 32].includes(key.length)) return { key };
  throw invalidKey('A Laravel APP_KEY is "base64:" and 44 or 24 characters, or else 32 or 16 characters of text');
}

function layoutOf(mode: Mode): Pick<Plan, 'layout' | 'mac' | 'macLength'> {
  const [iv, value, tag] = ['iv', 'ciphertext', 'tag'].map((name) => encoded('base64', part(name)));
  const object = (more: Record<string, Layout>): Layout => ({
    kind: 'json',
    fields: Object.entries({ iv, value, ...more }),
  });
  // Laravel wants the field "mac" even where it is empty.
  if (mode === 'gcm') return { layout: object({ mac: encoded('hex', part('unused')), tag }) };
  const mac = { digest: 'sha256', over: joined(iv, value) };
  return { layout: object({ mac: encoded('hex', part('mac')) }), mac, macLength: 32 };
}

function readJson(message: Uint8Array): { json: Uint8Array; mode: Mode } {
  const json =
    latin1(message.subarray(0, 1)) === '{' ? message : decodeDigits('base64', unescapeUrl(message), 'The input');
  const payload = parseJson(json);
  if (isJsonObject(payload) && 'value' in payload) return { json, mode: payload.tag ? 'gcm' : 'cbc' };
  throw invalidInput(
    'The input is cut short, or is not a Laravel value, which is base64 of JSON with "iv", "value" and "mac"',
  );
}

const hasCookiePrefix = (payload: Uint8Array): boolean =>
  /^[\da-f]{40}\|$/.test(latin1(payload.subarray(0, PREFIX_LENGTH)));

const cookiePrefix = (name: string, key: Uint8Array): Uint8Array => utf8(`${toHex(hmac('sha1', key, `${name}v2`))}|`);

function unserialize(value: Uint8Array, serializer: Options['serializer']): Uint8Array {
  if (serializer === 'none') return value;
  const text = unserializeString(value);
  if (text) return text;
  if (isOtherSerialized(value)) {
    throw new CipherloomError(
      'UNSUPPORTED',
      'The value opens, but it holds a PHP array, object or number, and only strings are unwrapped. Use serializer "none" to get it as PHP serialized it',
    );
  }
  if (serializer) throw invalidInput('The value opens, but it is not serialized: use serializer "none"');
  return value;
}

function unwrap(payload: Uint8Array, { variant, name, serializer }: Options, key: Uint8Array): Uint8Array {
  if (!variant) {
    if (serializer === 'none' || !hasCookiePrefix(payload)) return unserialize(payload, serializer);
    throw invalidInput(
      'The value opens, and starts as a cookie does. Use variant "cookie", or serializer "none" to keep that start',
    );
  }
  if (!hasCookiePrefix(payload))
    throw invalidInput("The value opens, but it is not bound to a cookie's name: leave variant out");
  if (name !== undefined && !equalBytes(payload.subarray(0, PREFIX_LENGTH), cookiePrefix(name, key))) {
    throw new CipherloomError('DECRYPTION_FAILED', 'The value is authentic, but belongs to a cookie with another name');
  }
  return unserialize(payload.slice(PREFIX_LENGTH), serializer ?? 'none');
}

function wrap(plaintext: Uint8Array, { variant, name, serializer }: Options, key: Uint8Array): Uint8Array {
  if (!variant) return serializer === 'none' ? plaintext : serializeString(plaintext);
  if (serializer === 'php') field.misconfigured('A cookie is written without a serializer');
  return concatBytes([cookiePrefix(name ?? field.misconfigured('Writing a cookie needs its name'), key), plaintext]);
}

function settingsOf(payload: Uint8Array): Settings {
  if (hasCookiePrefix(payload)) return { variant: 'cookie' };
  return unserializeString(payload) ? {} : { serializer: 'none' };
}

export const laravel: Format<LaravelRecipe, PasswordOrKey> = {
  name: 'laravel',
  fields: {
    cipher: field.choice(CIPHERS),
    serializer: field.choice(['php', 'none']),
    variant: field.choice(['cookie']),
    name: field.text,
  },
  secrets: passwordOrKey,
  signature: SIGNATURE,
  textSettings: {},
  prepare(options, context) {
    if (!options.variant) refuseUnused(options, ['name'], 'applies only with variant "cookie"');
    const { password, key } = readKey(options);
    const secret = secretOf('laravel', { password, key });
    const family = `aes-${8 * secret.length}`;
    if (options.cipher && !options.cipher.startsWith(family)) {
      throw invalidKey(`${options.cipher} does not go with an APP_KEY of ${secret.length} bytes`);
    }
    const codecOf = (mode: Mode) =>
      schemeCodec({ name: 'laravel', spec: `${family}-${mode}`, password, key, ...layoutOf(mode) }, context);
    const codecs = { cbc: codecOf('cbc'), gcm: codecOf('gcm') };
    const stated = options.cipher?.slice(-3) as Mode | undefined;

    async function open(message: Uint8Array): Promise<{ payload: Uint8Array; mode: Mode }> {
      const { json, mode } = readJson(message);
      if (stated && stated !== mode)
        throw invalidInput(`The value was written with ${family}-${mode}, not ${options.cipher}`);
      return { payload: await codecs[mode].decrypt(json), mode };
    }

    return {
      input: 'text',
      safeguards: { authenticated: true },
      async encrypt(plaintext) {
        const value = encode('base64', await codecs[stated ?? 'cbc'].encrypt(wrap(plaintext, options, secret)));
        return options.variant ? encode('url', value) : value;
      },
      decrypt: async (message) => unwrap((await open(message)).payload, options, secret),
      async discover(message) {
        const { payload, mode } = await open(message);
        return { ...(mode === 'gcm' && { cipher: `${family}-gcm` }), ...settingsOf(payload) };
      },
      partsOf(message) {
        const { json, mode } = readJson(message);
        return codecs[mode].partsOf(json);
      },
      destroy: () => destroyAll(Object.values(codecs)),
    };
  },
  describe: () => ({ reason: "It is a value from Laravel's Encrypter, whose secret is APP_KEY." }),
};
