// The Stanford JavaScript Crypto Library's `sjcl.encrypt`.
import { CipherloomError } from '@cipherloom/core';
import { equalBytes, randomBytes } from '@cipherloom/core/bytes';
import * as field from '../../contract/fields.ts';
import type { Codec, Context, Format } from '../../contract/format.ts';
import { toBase64 } from '../../encoding/output.ts';
import { utf8 } from '../../encoding/text.ts';
import {
  checkFips,
  checkIterations,
  type Derivation,
  deriveKey,
  refuseWeak,
  weakDerivation,
} from '../../schemes/derive.ts';
import { explainFailure } from '../../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey, secretOf } from '../../schemes/secrets.ts';
import { checkHeld } from '../../streams/held.ts';
import {
  ENVELOPE_START,
  type Envelope,
  fromBase64,
  isEnvelope,
  isGibberish,
  readEnvelope,
  writeEnvelope,
} from './json.ts';

/** All but `adata` is for writing only, since a message states its own settings. Sizes are in bytes. */
export interface SjclRecipe {
  readonly format: 'sjcl';
  /** Default: `gcm`. */
  readonly mode?: 'ccm' | 'gcm';
  /** Default: 32. */
  readonly keySize?: 16 | 24 | 32;
  /** Default: 16. */
  readonly tagLength?: 8 | 12 | 16;
  /** Default: 100,000. */
  readonly iterations?: number;
  /** Authenticated but not encrypted. When reading, a message with any other fails. */
  readonly adata?: string;
}

type Settings = Omit<Envelope, 'adata' | 'ciphertext'>;

/** SJCL cuts the IV to the nonce that CCM has room for beside the length. */
function nonceOf({ mode, iv }: Settings, plaintextLength: number): Uint8Array {
  if (mode === 'gcm') return iv;
  return iv.slice(0, plaintextLength < 2 ** 16 ? 13 : plaintextLength < 2 ** 24 ? 12 : 11);
}

const derivationOf = (iterations: number): Derivation => ({ kdf: 'pbkdf2', digest: 'sha256', iterations });

export function envelopeCodec(
  name: 'sjcl' | 'gibberish',
  options: field.Parsed<SjclRecipe & PasswordOrKey>,
  context: Context,
): Codec {
  const { loom } = context;
  const secret = secretOf(name, options);
  const aad = utf8(options.adata ?? '');

  async function cipherFor({ mode, keySize, tagLength, iterations, salt }: Settings) {
    const spec = { cipher: 'AES', mode, tagLength };
    if (options.key) return loom.cipher(spec, secret);
    if (!salt) throw new CipherloomError('INVALID_INPUT', 'The JSON has no salt, so it needs a key and not a password');
    const derivation = derivationOf(iterations);
    checkIterations(iterations, context.maxIterations);
    checkFips(loom, derivation, salt.length);
    const material = await deriveKey(context, { ...derivation, password: secret, salt, keySize, ivSize: 0 });
    return loom.cipher(spec, material.slice(0, keySize));
  }

  /** Nothing in the JSON says which of the two tools wrote it, so the tag decides how `adata` is meant. */
  function readingsOf(adata: string): Uint8Array[] {
    const readings = adata ? [fromBase64(adata), utf8(adata)].filter((bytes) => bytes !== undefined) : [utf8('')];
    return options.adata === undefined ? readings : readings.filter((bytes) => equalBytes(bytes, aad));
  }

  return {
    safeguards: { authenticated: true },
    async encrypt(plaintext) {
      checkHeld(plaintext.length, 'plaintext');
      const { mode = 'gcm', tagLength = 16, iterations = 100_000, adata = '', key } = options;
      if (!key) refuseWeak(loom, weakDerivation(derivationOf(iterations), secret));
      const keySize = key?.length ?? options.keySize ?? 32;
      const salt = key ? undefined : randomBytes(name === 'sjcl' ? 16 : 8);
      const settings = { mode, keySize, tagLength, iterations, salt, iv: randomBytes(mode === 'gcm' ? 12 : 16) };
      const cipher = await cipherFor(settings);
      try {
        const ciphertext = await cipher.encryptAsync(plaintext, { iv: nonceOf(settings, plaintext.length), aad });
        return writeEnvelope({ ...settings, adata: name === 'sjcl' ? toBase64(aad) : adata, ciphertext });
      } finally {
        cipher.destroy();
      }
    },
    async decrypt(message) {
      checkHeld(message.length, 'message');
      const envelope = readEnvelope(message);
      const iv = nonceOf(envelope, envelope.ciphertext.length - envelope.tagLength);
      const cipher = await cipherFor(envelope);
      let failure: unknown = new CipherloomError('DECRYPTION_FAILED', 'The adata differs');
      try {
        for (const reading of readingsOf(envelope.adata)) {
          try {
            return await cipher.decryptAsync(envelope.ciphertext, { iv, aad: reading });
          } catch (error) {
            failure = error;
          }
        }
      } finally {
        cipher.destroy();
      }
      throw explainFailure(
        failure,
        `the message was altered${options.adata === undefined ? '' : ' or has other adata'}`,
      );
    },
    partsOf(message) {
      const { iv, salt, ciphertext, tagLength } = readEnvelope(message);
      return [
        { name: 'iv', bytes: iv },
        ...(salt ? [{ name: 'salt', bytes: salt } as const] : []),
        { name: 'ciphertext', bytes: ciphertext.subarray(0, -tagLength) },
        { name: 'tag', bytes: ciphertext.subarray(-tagLength) },
      ];
    },
  };
}

export const sjcl: Format<SjclRecipe, PasswordOrKey> = {
  name: 'sjcl',
  fields: {
    mode: field.choice(['ccm', 'gcm']),
    keySize: field.among([16, 24, 32]),
    tagLength: field.among([8, 12, 16]),
    // SJCL refuses to open a message with fewer.
    iterations: field.count(101, 2 ** 31 - 1),
    adata: field.text,
  },
  secrets: passwordOrKey,
  signature: ENVELOPE_START,
  textSettings: {},
  prepare: (options, context) => envelopeCodec('sjcl', options, context),
  describe: (start, { key }) =>
    isEnvelope(start, Boolean(key)) && (key || !isGibberish(start)) ? { reason: "It is SJCL's JSON." } : undefined,
};
