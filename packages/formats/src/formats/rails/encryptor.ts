// The ciphers and keys of MessageEncryptor, and of the credentials and cookies that are built on it.
import { digestInfo } from '@cipherloom/digest';
import type { Context } from '../../contract/format.ts';
import { invalidInput, latin1, utf8 } from '../../encoding/text.ts';
import { encoded, joined, literal, part } from '../../layout/layout.ts';
import { destroyAll, firstThatOpens } from '../../schemes/attempts.ts';
import { deriveKey } from '../../schemes/derive.ts';
import type { KeyPlan, Plan } from '../../schemes/plan.ts';
import { type SchemeCodec, schemeCodec } from '../../schemes/scheme-codec.ts';
import { decodeSecret, invalidKey, refuseUnused, secretOf } from '../../schemes/secrets.ts';
import { digestsOf, type RailsOptions } from './recipe.ts';

const DASH = 45;
const SIGNING_KEY_SIZE = 64;
export const USUAL_ITERATIONS = 65_536;
export const USUAL_HMAC = 'sha1';
/** By the number of hex digits in a signature. */
const HMACS: Readonly<Record<number, string>> = { 32: 'md5', 56: 'sha224', 64: 'sha256', 96: 'sha384', 128: 'sha512' };
const HINT = 'Check the variant, and the salt and iterations of the KeyGenerator;';

/** What `rails secret` and a master key look like: random, and not chosen by a person. */
const isRandomHex = (secret: Uint8Array): boolean => /^[\da-f]{32,}$/.test(latin1(secret.subarray(0, 1024)));

/** The key of credentials, where the secret is one. */
export function masterKey(options: RailsOptions): Uint8Array | undefined {
  if (options.key?.length === 16) return options.key;
  const key = decodeSecret('hex', secretOf('rails', options));
  return key?.length === 16 ? key : undefined;
}

function layoutOf(authenticated: boolean, hmac: string, urlSafe?: boolean): Pick<Plan, 'layout' | 'mac' | 'macLength'> {
  const base64 = urlSafe ? 'base64url' : 'base64';
  const [ciphertext, iv, tag] = ['ciphertext', 'iv', 'tag'].map((name) => encoded(base64, part(name)));
  const dashes = literal('--');
  if (authenticated) return { layout: joined(ciphertext, dashes, iv, dashes, tag) };
  const over = encoded(base64, joined(ciphertext, dashes, iv));
  const layout = joined(over, dashes, encoded('hex', part('mac')));
  return { layout, mac: { digest: hmac, over }, macLength: digestInfo(hmac).size };
}

function saltsOf({ variant, salt, signSalt }: RailsOptions, authenticated: boolean) {
  if (variant !== 'cookie') return { salt, signSalt };
  if (authenticated) return { salt: salt ?? utf8('authenticated encrypted cookie') };
  return { salt: salt ?? utf8('encrypted cookie'), signSalt: signSalt ?? utf8('signed encrypted cookie') };
}

/** One for each way that the recipe leaves open. */
function keyPlansOf(options: RailsOptions, cipher: string, context: Context): KeyPlan[] {
  const { keySize: cipherKeySize, authenticated } = context.loom.describe(cipher);
  const secret = secretOf('rails', options);
  const given = options.key || isRandomHex(secret) ? { key: secret } : { password: secret };
  const { salt, signSalt } = saltsOf(options, authenticated);
  if (!salt) {
    refuseUnused(options, ['digest', 'iterations', 'signSalt'], 'applies only with a salt');
    const { keySize = secret.length } = options;
    if (options.keySize && (keySize < cipherKeySize || keySize > secret.length))
      throw invalidKey(`Without a salt, keySize cuts the secret, to between ${cipherKeySize} bytes and its length`);
    if (secret.length < cipherKeySize) {
      throw invalidKey(
        `${cipher} takes a secret of ${cipherKeySize} bytes, got ${secret.length}. For a cookie, give variant "cookie". If a KeyGenerator made the key, give its salt`,
      );
    }
    // Before 2.4, Ruby cut a long key. The HMAC always took all of it.
    return [{ ...given, keysFrom: () => ({ key: secret.slice(0, cipherKeySize), macKey: secret.slice(0, keySize) }) }];
  }

  const { iterations = options.variant === 'cookie' ? 1000 : USUAL_ITERATIONS, keySize = cipherKeySize } = options;
  if (keySize < cipherKeySize) throw invalidKey(`${cipher} takes a keySize of ${cipherKeySize} bytes or more`);
  return digestsOf(options).map((digest) => {
    const derivation = { kdf: 'pbkdf2', digest, iterations } as const;
    async function keysFrom(material: Uint8Array) {
      const key = material.slice(0, cipherKeySize);
      if (!signSalt) return { key, macKey: material.slice(0, keySize) };
      const request = { ...derivation, password: secret, salt: signSalt, keySize: SIGNING_KEY_SIZE, ivSize: 0 };
      return { key, macKey: (await deriveKey(context, request)).slice(0, SIGNING_KEY_SIZE) };
    }
    return { ...given, derivation, derivesFromKey: true, salt, keySize, keysFrom };
  });
}

function credentialsCodec(key: Uint8Array, context: Context): SchemeCodec {
  return schemeCodec({ name: 'rails', spec: 'aes-128-gcm', key, ...layoutOf(true, USUAL_HMAC), hint: HINT }, context);
}

/** The first is the one to write with. */
function codecsOf(options: RailsOptions, cipher: string, hmac: string, context: Context): SchemeCodec[] {
  const { urlSafe = false } = options;
  const { authenticated } = context.loom.describe(cipher);
  if (authenticated && options.cipher) refuseUnused(options, ['hmac', 'signSalt'], `does not apply to ${cipher}`);
  // The HMAC covers the text, so it matters which base64 that was.
  const spellings = authenticated ? [urlSafe] : [urlSafe, !urlSafe];
  return keyPlansOf(options, cipher, context).flatMap((keyPlan) =>
    spellings.map((isUrlSafe) =>
      schemeCodec(
        { name: 'rails', spec: cipher, ...keyPlan, ...layoutOf(authenticated, hmac, isUrlSafe), hint: HINT },
        context,
      ),
    ),
  );
}

/** The cipher that a message's end shows: a signature in hex, or an IV and a tag. */
export function usualCipherOf(end: string): string | undefined {
  if (/--[\w+/-]{16}--[\w+/-]{22}(?:==)?$/.test(end)) return 'aes-256-gcm';
  return /--[\da-f]{32,128}$/.test(end) ? 'aes-256-cbc' : undefined;
}

/** The digest that the length of a message's signature shows. */
export const hmacOf = (end: string): string => HMACS[/--([\da-f]+)$/.exec(end)?.[1].length ?? 0] ?? USUAL_HMAC;

/** What MessageVerifier signs is an encrypted message only if it has the "--" before the IV. */
function refuseUnencrypted(message: Uint8Array): void {
  const signed = decodeSecret('base64', message.subarray(0, message.lastIndexOf(DASH) - 1));
  if (!signed || latin1(signed.subarray(-64)).includes('--')) return;
  throw invalidInput(
    'The message is signed but not encrypted, as by MessageVerifier or cookies.signed: decode the base64 before its "--"',
  );
}

export function createEncryptor(options: RailsOptions, context: Context): SchemeCodec {
  const { variant, salt, hmac, signSalt } = options;
  const made = new Map<string, { codecs: SchemeCodec[]; open: SchemeCodec['decrypt'] }>();

  function listCodecs(cipher: string, digest: string): SchemeCodec[] {
    if (variant === 'credentials') {
      const key = masterKey(options);
      if (!key) throw invalidKey('The key of Rails credentials is the 32 hex digits in config/master.key');
      return [credentialsCodec(key, context)];
    }
    // So that a credentials file opens with no recipe at all.
    const key = !variant && !salt && !options.cipher && cipher.endsWith('gcm') && masterKey(options);
    if (!key) return codecsOf(options, cipher, digest, context);
    // 32 hex digits are also a secret for MessageEncryptor itself.
    return [...(key === options.key ? [] : codecsOf(options, cipher, digest, context)), credentialsCodec(key, context)];
  }

  function entryOf(cipher: string, digest: string) {
    const name = `${cipher} ${digest}`;
    let entry = made.get(name);
    if (!entry) {
      const codecs = listCodecs(cipher, digest);
      entry = { codecs, open: firstThatOpens(codecs) };
      made.set(name, entry);
    }
    return entry;
  }

  const { cipher = hmac || signSalt ? 'aes-256-cbc' : 'aes-256-gcm' } = options;
  const [writer] = entryOf(cipher, hmac ?? USUAL_HMAC).codecs;
  const isTagged = (name: string): boolean => context.loom.describe(name).authenticated;

  function entryFor(message: Uint8Array) {
    const end = latin1(message.subarray(-200));
    const shown = usualCipherOf(end);
    if (!shown) {
      throw invalidInput(
        'The input is cut short, or is not a Rails message, which has base64 parts with "--" between them',
      );
    }
    if (!isTagged(shown)) refuseUnencrypted(message);
    const digest = hmac ?? hmacOf(end);
    if (isTagged(shown) === isTagged(cipher)) return entryOf(cipher, digest);
    if (!options.cipher && variant !== 'credentials') return entryOf(shown, digest);
    throw invalidInput(`The message was written with a cipher such as ${shown}, and this recipe has another`);
  }

  return {
    encrypt: writer.encrypt,
    decrypt: (message) => entryFor(message).open(message),
    partsOf: (message) => entryFor(message).codecs[0].partsOf(message),
    destroy: () => destroyAll([...made.values()].flatMap(({ codecs }) => codecs)),
  };
}
