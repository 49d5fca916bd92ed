import {
  constants,
  type KeyObject,
  privateDecrypt,
  privateEncrypt,
  publicDecrypt,
  publicEncrypt,
  randomInt,
} from 'node:crypto';
import { type Policy, refuseUnderStrict } from '@cipherloom/core';
import { checkBytes, checkKeys, concatBytes } from '@cipherloom/core/bytes';
import { type Data, digestInfo } from '@cipherloom/digest';
import { toBytes } from '../bytes.ts';
import { checkChoice, fail, viaOpenSsl } from '../errors.ts';
import { isSha, refuseUnderFips } from '../policy.ts';
import { hasNativeImplicitRejection, unpadImplicitly } from './implicit-rejection.ts';
import { type OaepSettings, padOaep, unpadOaep } from './oaep.ts';

export interface RsaEncryptOptions {
  /** Default: oaep, which alone takes the other options. */
  readonly padding?: 'oaep' | 'pkcs1' | 'sslv23' | 'none';
  /** Default: sha256. Perl and Ruby use sha1. */
  readonly hash?: string;
  /** Default: the same as `hash`. Java's OAEPWithSHA-256AndMGF1Padding uses sha1. */
  readonly mgf1Hash?: string;
  readonly label?: Data;
}

export interface RsaRawOptions {
  /** Default: pkcs1. */
  readonly padding?: 'pkcs1' | 'none';
}

export interface RsaEngine {
  readonly key: KeyObject;
  readonly modulus: Uint8Array;
}

type RawScheme = { padding: 'pkcs1' | 'none' };
export type Scheme = RawScheme | { padding: 'sslv23' } | ({ padding: 'oaep' } & OaepSettings);

const PADDINGS = { pkcs1: constants.RSA_PKCS1_PADDING, none: constants.RSA_NO_PADDING };

const isNativeOaep = ({ hash, mgf1Hash }: OaepSettings): boolean =>
  hash === mgf1Hash && (isSha(hash) || hash === 'md5' || hash === 'ripemd160');

export function parseScheme(options: RsaEncryptOptions, policy: Policy): Scheme {
  checkKeys(options, ['padding', 'hash', 'mgf1Hash', 'label'], 'the RSA encryption options');
  const padding = checkChoice(options.padding ?? 'oaep', ['oaep', 'pkcs1', 'sslv23', 'none'], 'padding');
  if (padding !== 'oaep') {
    const stray = (['hash', 'mgf1Hash', 'label'] as const).find((name) => options[name] !== undefined);
    if (stray) fail('INVALID_CONFIG', `Only oaep padding takes ${stray}, and the padding is ${padding}`);
    refuseUnderFips(policy, 'RSA encryption without OAEP');
    return { padding };
  }
  const hash = digestInfo(options.hash ?? 'sha256').name;
  const mgf1Hash = digestInfo(options.mgf1Hash ?? hash).name;
  if (hash !== mgf1Hash || !isSha(hash)) refuseUnderFips(policy, `OAEP with ${hash} and MGF1-${mgf1Hash}`);
  return { padding, hash, mgf1Hash, label: toBytes(options.label ?? '', 'The label') };
}

/** OAEP does not rest on collision resistance, so SHA-1 is sound here. Only the 128-bit digests are refused. */
export function checkMayEncrypt(policy: Policy, scheme: Scheme): void {
  if (scheme.padding !== 'oaep') {
    const flaw =
      scheme.padding === 'none' ? 'without padding is deterministic' : 'with v1.5 padding invites padding oracles';
    refuseUnderStrict(policy, `RSA encryption ${flaw}`, 'oaep padding');
    return;
  }
  const short = [scheme.hash, scheme.mgf1Hash].find((name) => digestInfo(name).size < 20);
  if (short) refuseUnderStrict(policy, `${short} is too weak a hash for OAEP`, 'sha256');
}

export function parseRawScheme(options: RsaRawOptions, policy: Policy): RawScheme {
  checkKeys(options, ['padding'], 'the options');
  refuseUnderFips(policy, 'privateEncrypt and publicDecrypt');
  return { padding: checkChoice(options.padding ?? 'pkcs1', ['pkcs1', 'none'], 'padding') };
}

const describe = (scheme: Scheme): string =>
  scheme.padding === 'oaep' ? `oaep padding with ${scheme.hash}` : `${scheme.padding} padding`;

export function maxMessageSize({ modulus }: RsaEngine, scheme: Scheme): number {
  const overhead =
    scheme.padding === 'oaep' ? 2 * digestInfo(scheme.hash).size + 2 : scheme.padding === 'none' ? 0 : 11;
  if (overhead <= modulus.length) return modulus.length - overhead;
  return fail('INVALID_KEY', `The key has ${modulus.length} bytes, and ${describe(scheme)} alone takes ${overhead}`);
}

function checkMessage(engine: RsaEngine, data: Data, scheme: Scheme): Uint8Array {
  const message = toBytes(data, 'The message');
  const max = maxMessageSize(engine, scheme);
  if (scheme.padding === 'none') {
    if (message.length !== max) {
      fail('INVALID_INPUT', `Without padding, the message must have exactly ${max} bytes, not ${message.length}`);
    }
    if (Buffer.compare(message, engine.modulus) >= 0) {
      fail('INVALID_INPUT', 'Without padding, the message must be a number less than the modulus');
    }
  } else if (message.length > max) {
    const room = `this key holds ${max} under ${describe(scheme)}`;
    fail('INVALID_INPUT', `The message is too long: it has ${message.length} bytes, and ${room}`);
  }
  return message;
}

const decryptionFailed = (): never =>
  fail('DECRYPTION_FAILED', 'RSA decryption failed: the key, padding, hash or label is wrong, or the data is damaged');

/** Everything that this looks at is public. */
function checkCiphertext(engine: RsaEngine, ciphertext: Uint8Array, scheme: Scheme): void {
  checkBytes(ciphertext, 'The ciphertext', 'INVALID_INPUT');
  maxMessageSize(engine, scheme);
  const size = engine.modulus.length;
  if (ciphertext.length !== size) {
    fail('INVALID_INPUT', `A ciphertext for this key has exactly ${size} bytes, not ${ciphertext.length}`);
  }
  if (Buffer.compare(ciphertext, engine.modulus) >= 0) decryptionFailed();
}

/** OpenSSL's reason is dropped, so that every failure looks the same. */
function orFailure(open: () => Uint8Array | undefined): Uint8Array<ArrayBuffer> {
  try {
    const message = open();
    if (message) return new Uint8Array(message);
  } catch {
    return decryptionFailed();
  }
  return decryptionFailed();
}

/** PKCS#1 v1.5 whose last eight bytes of padding are 3s. */
function padSslv23(message: Uint8Array, size: number): Uint8Array {
  const padding = Uint8Array.from({ length: size - message.length - 3 }, () => randomInt(1, 256)).fill(3, -8);
  return concatBytes([Uint8Array.of(0, 2), padding, Uint8Array.of(0), message]);
}

export function encrypt(engine: RsaEngine, data: Data, scheme: Scheme): Uint8Array<ArrayBuffer> {
  const message = checkMessage(engine, data, scheme);
  const { key, modulus } = engine;
  const raw = (block: Uint8Array): Uint8Array => publicEncrypt({ key, padding: PADDINGS.none }, block);
  const ciphertext = viaOpenSsl('encrypt', () => {
    if (scheme.padding === 'sslv23') return raw(padSslv23(message, modulus.length));
    if (scheme.padding !== 'oaep') return publicEncrypt({ key, padding: PADDINGS[scheme.padding] }, message);
    if (!isNativeOaep(scheme)) return raw(padOaep(message, modulus.length, scheme));
    return publicEncrypt({ key, oaepHash: scheme.hash, oaepLabel: scheme.label }, message);
  });
  return new Uint8Array(ciphertext);
}

export function decrypt(
  engine: RsaEngine,
  ciphertext: Uint8Array,
  scheme: Scheme,
  secret: Uint8Array,
): Uint8Array<ArrayBuffer> {
  checkCiphertext(engine, ciphertext, scheme);
  const { key, modulus } = engine;
  const raw = (): Uint8Array => privateDecrypt({ key, padding: PADDINGS.none }, ciphertext);
  return orFailure(() => {
    if (scheme.padding === 'none') return raw();
    if (scheme.padding === 'oaep') {
      if (!isNativeOaep(scheme)) return unpadOaep(raw(), scheme);
      return privateDecrypt({ key, oaepHash: scheme.hash, oaepLabel: scheme.label }, ciphertext);
    }
    if (!hasNativeImplicitRejection(key, modulus.length)) return unpadImplicitly(raw(), ciphertext, secret);
    return privateDecrypt({ key, padding: PADDINGS.pkcs1 }, ciphertext);
  });
}

export function encryptWithPrivateKey(engine: RsaEngine, data: Data, scheme: RawScheme): Uint8Array<ArrayBuffer> {
  const message = checkMessage(engine, data, scheme);
  const options = { key: engine.key, padding: PADDINGS[scheme.padding] };
  return new Uint8Array(viaOpenSsl('encrypt', () => privateEncrypt(options, message)));
}

export function decryptWithPublicKey(
  engine: RsaEngine,
  ciphertext: Uint8Array,
  scheme: RawScheme,
): Uint8Array<ArrayBuffer> {
  checkCiphertext(engine, ciphertext, scheme);
  return orFailure(() => publicDecrypt({ key: engine.key, padding: PADDINGS[scheme.padding] }, ciphertext));
}
