// MessageEncryptor's messages, credentials and cookies: the checks of purpose and expiry around the cipher.
import { CipherloomError } from '@cipherloom/core';
import type { Settings } from '../../contract/choices.ts';
import { misconfigured } from '../../contract/fields.ts';
import type { Codec, Context } from '../../contract/format.ts';
import { encode, unescapeUrl } from '../../layout/encoders.ts';
import { refuseUnused } from '../../schemes/secrets.ts';
import {
  deserialize,
  hasExpired,
  isMarshalString,
  type Payload,
  readPayload,
  serialize,
  serializerOf,
  writePayload,
} from './payload.ts';
import type { RailsOptions } from './recipe.ts';
import { createSaltReader } from './stored-salt.ts';

const COOKIE = 'cookie.';

const refused = (why: string): CipherloomError =>
  new CipherloomError('DECRYPTION_FAILED', `The message is authentic, but ${why}`);

function checkPurpose({ purpose }: Payload, options: RailsOptions): void {
  if (options.variant === 'cookie') {
    // Rails before 6 wrote cookies without a purpose, and later versions still take them.
    const { name } = options;
    if (purpose === undefined || (name === undefined ? purpose.startsWith(COOKIE) : purpose === COOKIE + name)) return;
    throw refused('it belongs to a cookie with another name');
  }
  if ((purpose ?? '') === (options.purpose ?? '')) return;
  if (purpose === undefined) throw refused('it was written for no purpose: leave purpose out');
  throw refused('it was written for another purpose. Give that as purpose; identify can find it');
}

function checkEnvelope(payload: Payload, options: RailsOptions): void {
  const { serializer, ignoreExpiry, purpose, name } = options;
  if (payload.unreadable && (serializer !== 'none' || !ignoreExpiry || purpose !== undefined || name !== undefined)) {
    throw new CipherloomError(
      'UNSUPPORTED',
      'The message opens, but it holds a Ruby object or MessagePack, so its purpose and expiry cannot be checked. To get its ' +
        'bytes, use serializer "none" and ignoreExpiry, with no purpose or name',
    );
  }
  checkPurpose(payload, options);
  if (!ignoreExpiry && hasExpired(payload)) throw refused('it has expired. To open it anyway, use ignoreExpiry');
}

/** What a recipe needs for this payload to pass. */
function settingsOf(payload: Payload, { variant }: RailsOptions): Settings {
  const { serialized, purpose, unreadable } = payload;
  const found = serializerOf(serialized);
  const serializer = found === 'marshal' && !isMarshalString(serialized) ? 'none' : found;
  return {
    ...(serializer !== 'marshal' && { serializer }),
    ...(purpose && (variant === 'cookie' ? { name: purpose.slice(COOKIE.length) } : { purpose })),
    ...((unreadable || hasExpired(payload)) && { ignoreExpiry: true }),
  };
}

function checkKeys(options: RailsOptions): void {
  const { variant } = options;
  refuseUnused(options, ['iv'], 'applies only with variant "attr-encrypted": other messages hold their own');
  if (variant === 'cookie') refuseUnused(options, ['purpose'], 'does not apply to a cookie: give its name');
  else refuseUnused(options, ['name'], 'applies only with variant "cookie"');
  if (variant !== 'credentials') return;
  const fixedByRails = ['salt', 'signSalt', 'digest', 'iterations', 'keySize', 'hmac', 'urlSafe'] as const;
  refuseUnused(options, fixedByRails, 'does not apply to credentials');
  if (options.cipher && options.cipher.toLowerCase() !== 'aes-128-gcm')
    misconfigured('Credentials are always aes-128-gcm');
}

export function messageCodec(options: RailsOptions, context: Context): Codec {
  checkKeys(options);
  const { variant, name, expiresIn } = options;
  const isCookie = variant === 'cookie';
  const encryptor = createSaltReader(options, context);
  const open = async (message: Uint8Array) => readPayload(await encryptor.decrypt(unescapeUrl(message)));
  return {
    input: 'text',
    safeguards: { authenticated: true },
    async encrypt(plaintext) {
      const payload = writePayload({
        serialized: serialize(plaintext, options.serializer ?? (isCookie ? 'json' : 'marshal')),
        purpose: isCookie ? COOKIE + (name ?? misconfigured('Writing a cookie needs its name')) : options.purpose,
        expiry: expiresIn ? new Date(Date.now() + 1000 * expiresIn).toISOString() : undefined,
      });
      const message = await encryptor.encrypt(payload);
      return isCookie ? encode('url', message) : message;
    },
    async decrypt(message) {
      const payload = await open(message);
      checkEnvelope(payload, options);
      return deserialize(payload.serialized, options.serializer);
    },
    discover: async (message) => settingsOf(await open(message), options),
    partsOf: (message) => encryptor.partsOf(unescapeUrl(message)),
    destroy: encryptor.destroy,
  };
}
