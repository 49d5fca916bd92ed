// Fernet, as in Python's `cryptography`: a version, a time, an IV, AES-128-CBC and an HMAC, in base64url.
import { CipherloomError } from '@cipherloom/core';
import { type Choices, combine, either, fixed, given, named, numbered, when } from '../contract/choices.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { invalidInput, latin1 } from '../encoding/text.ts';
import { decodeDigits, encode, unescapeUrl } from '../layout/encoders.ts';
import { joined, literal, part } from '../layout/layout.ts';
import { hashing } from '../schemes/derive.ts';
import { counts } from '../schemes/habits.ts';
import type { KeyPlan } from '../schemes/plan.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import {
  choiceOrHash,
  decodeSecret,
  type HashForm,
  hashFormSize,
  invalidKey,
  type PasswordOrKey,
  passwordOrKey,
  refuseUnused,
  secretOf,
} from '../schemes/secrets.ts';

export interface FernetRecipe {
  readonly format: 'fernet';
  /** Where the program made the key from a password. Default: `none`, where the secret is a Fernet key. */
  readonly kdf?: 'none' | 'pbkdf2' | HashForm;
  /** For `pbkdf2`. Default: `sha256`. */
  readonly digest?: string;
  readonly iterations?: number;
  readonly salt?: field.Hex;
  /** Reading: an older token fails. In seconds, as Python's `ttl`. Default: any age. */
  readonly maxAge?: number;
}

const VERSION = 0x80;
const KEY_SIZE = 32;
const TIME_SIZE = 8;
/** How many seconds a token's time may be ahead of ours, by the specification's reference. */
const CLOCK_SKEW = 60;

/** The version, and a time before the year 2514. Python prints a token as `b'…'`, and programs encode it again. */
const SIGNATURE = /^(?:(?:b')?gAAAAA|Z0FBQUFB)[\w-]{58}/;

const now = (): number => Math.floor(Date.now() / 1000);

function newTime(): Uint8Array {
  const time = new Uint8Array(TIME_SIZE);
  new DataView(time.buffer).setBigUint64(0, BigInt(now()));
  return time;
}

function checkAge(token: Uint8Array, maxAge: number): void {
  const age = now() - Number(new DataView(token.buffer, token.byteOffset).getBigUint64(1));
  if (age <= maxAge && age >= -CLOCK_SKEW) return;
  const problem = age < 0 ? `is dated ${-age} seconds from now` : `has expired: it is ${age} seconds old`;
  throw new CipherloomError('DECRYPTION_FAILED', `The token is authentic, but ${problem}, and maxAge is ${maxAge}`);
}

/** Python prints a token or a key as `b'…'`. */
const unprinted = (text: Uint8Array): Uint8Array =>
  latin1(text.subarray(0, 2)) + latin1(text.subarray(-1)) === "b''" ? text.subarray(2, -1) : text;

function keyPlanOf(options: field.Parsed<FernetRecipe & PasswordOrKey>): KeyPlan {
  const { kdf = 'none', digest = 'sha256', iterations, salt, password, key } = options;
  if (kdf === 'pbkdf2') {
    if (!salt || !iterations) field.misconfigured('kdf "pbkdf2" needs a salt and iterations');
    return { password, key, salt, derivation: { kdf, digest, iterations } };
  }
  refuseUnused(options, ['digest', 'iterations', 'salt'], 'applies only with kdf "pbkdf2"');
  if (kdf !== 'none') {
    if (hashFormSize(kdf) < KEY_SIZE)
      field.misconfigured(`kdf "${kdf}" gives fewer than the ${KEY_SIZE} bytes of a key`);
    return { password, key, derivation: hashing(kdf) };
  }
  const secret = secretOf('fernet', options);
  const decoded = key?.length === KEY_SIZE ? key : decodeSecret('base64', unprinted(secret));
  if (decoded?.length === KEY_SIZE) return { key: decoded };
  throw invalidKey(
    'A Fernet key is 32 bytes, written as 44 characters of base64. For a password, give the kdf that made the key',
  );
}

function readToken(input: Uint8Array): Uint8Array {
  const message = unprinted(input);
  const decode = (text: Uint8Array) => decodeDigits('base64url', unescapeUrl(text), 'The token');
  const once = message[0] === VERSION ? message : decode(message);
  const token = latin1(once.subarray(0, 6)) === 'gAAAAA' ? decode(once) : once;
  if (token[0] !== VERSION) throw invalidInput('The input is not a Fernet token, which starts with "gAAAAA"');
  return token;
}

function candidates(clues: Clues): Choices {
  if (!SIGNATURE.test(clues.text ?? '')) return [];
  const manualCounts = numbered('iterations', { 100000: 0, 480000: 1, 390000: 1, 1200000: 2, 1000000: 3, 600000: 3 });
  const iterations = clues.iterations
    ? counts(clues, 0)
    : either(manualCounts, numbered('iterations', { 10000: 3, 1000: 4 }));
  const stretched = combine(
    fixed({ kdf: 'pbkdf2' }),
    given('salt', clues.salts),
    named('digest', { sha256: 0, sha512: 5 }),
    iterations,
  );
  const hashed = named('kdf', { sha256: 2, 'md5-hex': 4, 'sha256-hex': 4, sha512: 6 });
  return either(fixed({}), when(clues.password, either(hashed, stretched)));
}

export const fernet: Format<FernetRecipe, PasswordOrKey> = {
  name: 'fernet',
  fields: {
    kdf: choiceOrHash(['none', 'pbkdf2']),
    digest: field.digest,
    iterations: field.iterations,
    salt: field.hex,
    maxAge: field.count(0, Number.MAX_SAFE_INTEGER),
  },
  secrets: passwordOrKey,
  signature: SIGNATURE,
  textSettings: {},
  prepare(options, context) {
    const signed = joined(literal(Uint8Array.of(VERSION)), part('time'), part('iv'), part('ciphertext'));
    const codec = schemeCodec(
      {
        name: 'fernet',
        spec: 'aes-128-cbc',
        ...keyPlanOf(options),
        derivesFromKey: true,
        keySize: KEY_SIZE,
        keysFrom: (material) => ({ macKey: material.slice(0, 16), key: material.slice(16, KEY_SIZE) }),
        layout: joined(signed, part('mac')),
        ownParts: { sizes: { time: TIME_SIZE }, create: () => ({ time: newTime() }) },
        mac: { digest: 'sha256', over: signed },
        macLength: 32,
        hint: 'A key that was made from a password needs its kdf, salt and iterations;',
      },
      context,
    );
    return {
      input: 'text',
      safeguards: codec.safeguards,
      encrypt: async (plaintext) => encode('base64url_padded', await codec.encrypt(plaintext)),
      async decrypt(message) {
        const token = readToken(message);
        const plaintext = await codec.decrypt(token);
        if (options.maxAge !== undefined) checkAge(token, options.maxAge);
        return plaintext;
      },
      partsOf: (message) => codec.partsOf(readToken(message)),
      destroy: codec.destroy,
    };
  },
  describe: () => ({ reason: 'It is a Fernet token.' }),
  candidates,
};
