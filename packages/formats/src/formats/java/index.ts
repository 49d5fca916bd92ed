// `javax.crypto.Cipher`, keyed in the ways that much-copied snippets do it.
import type { CipherSpec, Padding, Registry } from '@cipherloom/core';
import { normalizeName } from '@cipherloom/core/bytes';
import * as field from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { joined, part } from '../../layout/layout.ts';
import { hashing } from '../../schemes/derive.ts';
import { PBE } from '../../schemes/java-pbe.ts';
import { weakRandomIv } from '../../schemes/keying.ts';
import type { KeyPlan, Plan } from '../../schemes/plan.ts';
import { padding, schemeCodec } from '../../schemes/scheme-codec.ts';
import {
  choiceOrHash,
  fitTo,
  type HashForm,
  hashFormSize,
  type PasswordOrKey,
  passwordOrKey,
  refuseUnused,
} from '../../schemes/secrets.ts';
import { candidates } from './candidates.ts';

/** Sizes are in bytes. */
export interface JavaRecipe {
  readonly format: 'java';
  /** What `Cipher.getInstance` was given: `AES` (the default), or a transformation such as `AES/CBC/PKCS5Padding`. */
  readonly cipher?: string;
  /** Default: the transformation's, or else ECB, as in Java. */
  readonly mode?: string;
  /** Default: the transformation's, or else `pkcs7` in ECB and CBC. */
  readonly padding?: Padding;
  /** In place of cipher and kdf: a name such as `PBEWithMD5AndDES`. */
  readonly algorithm?: string;
  /** Default: `none`, where the password's bytes are the key. `sha1prng`: a KeyGenerator on a seeded SHA1PRNG. */
  readonly kdf?: 'none' | 'pbkdf2' | 'sha1prng' | HashForm;
  /** The password or its hash is filled with zeros or cut to this, as by `Arrays.copyOf`. */
  readonly keySize?: number;
  /** For `pbkdf2`. Default: `sha1`. */
  readonly digest?: string;
  readonly iterations?: number;
  readonly salt?: field.Hex;
  /** Where the message starts with a salt of this many bytes. */
  readonly saltLength?: number;
  readonly iv?: field.Hex;
  /** Where the IV comes before the ciphertext, after any salt. */
  readonly ivFirst?: boolean;
  /** Where the IV comes first, and then the salt. */
  readonly saltAfterIv?: boolean;
  /** For GCM. Default: 12. */
  readonly ivLength?: number;
  /** For GCM. Default: 16. */
  readonly tagLength?: number;
}

type Options = field.Parsed<JavaRecipe & PasswordOrKey>;
type CipherPlan = KeyPlan & Pick<Plan, 'spec'>;

const PBE_SALT_LENGTH = 8;

function checkSalted({ salt, saltLength, iterations }: Options, what: string): number {
  if (!salt === !saltLength) field.misconfigured(`${what} needs either a salt or a saltLength`);
  return iterations ?? field.misconfigured(`${what} needs iterations`);
}

function withAlgorithm(algorithm: string, options: Options): CipherPlan {
  const keys = ['cipher', 'mode', 'padding', 'kdf', 'keySize', 'digest', 'tagLength', 'key'] as const;
  refuseUnused(options, keys, `does not apply to ${algorithm}`);
  const { spec, kdf, digest } = PBE[algorithm];
  const iterations = checkSalted(options, algorithm);
  if (kdf !== 'pbkdf2')
    refuseUnused(options, ['iv', 'ivFirst'], `does not apply to ${algorithm}, which derives its IV`);
  if (digest === 'md5' && (options.salt?.length ?? options.saltLength) !== PBE_SALT_LENGTH) {
    field.misconfigured(`${algorithm} takes a salt of ${PBE_SALT_LENGTH} bytes`);
  }
  return { spec, derivation: { kdf, digest, iterations }, derivesIv: kdf !== 'pbkdf2' };
}

function specOf(options: Options, loom: Registry): CipherSpec {
  const { cipher: name = 'AES', tagLength } = options;
  // Java takes ChaCha20-Poly1305 with no mode or padding after it.
  if (name.includes('/') || normalizeName(name) === normalizeName('ChaCha20-Poly1305')) {
    refuseUnused(options, ['mode', 'padding'], 'is already in the transformation');
    const { cipher, mode, padding } = loom.describe(name);
    return { cipher, mode, padding, tagLength };
  }
  // To OpenSSL, "desede" has two keys. Java's has three.
  const { name: cipher, blockSize } = loom.info(normalizeName(name) === 'desede' ? 'DES_EDE' : name);
  const { mode = blockSize > 1 ? 'ECB' : undefined, padding } = options;
  return { cipher, mode, padding, tagLength };
}

function withCipher(options: Options, loom: Registry): CipherPlan {
  const { kdf = 'none', keySize, digest = 'sha1' } = options;
  const spec = specOf(options, loom);
  if (kdf === 'pbkdf2' || kdf === 'sha1prng') {
    if (!keySize) field.misconfigured(`kdf "${kdf}" needs a keySize, in bytes`);
    if (kdf === 'pbkdf2') {
      return { spec, keySize, derivation: { kdf, digest, iterations: checkSalted(options, 'kdf "pbkdf2"') } };
    }
  }
  refuseUnused(
    options,
    ['digest', 'iterations', 'salt', 'saltLength'],
    'applies only with kdf "pbkdf2" or an algorithm',
  );
  if (kdf === 'sha1prng') return { spec, keySize, derivation: { kdf, digest, iterations: 1 } };
  if (kdf === 'none') return { spec, keysFrom: keySize ? (secret) => ({ key: fitTo(secret, keySize) }) : undefined };
  const size = keySize ?? hashFormSize(kdf);
  return { spec, derivation: hashing(kdf), keysFrom: (hash) => ({ key: fitTo(hash, size) }) };
}

export const java: Format<JavaRecipe, PasswordOrKey> = {
  name: 'java',
  fields: {
    cipher: field.text,
    mode: field.text,
    padding,
    algorithm: field.choice(Object.keys(PBE)),
    kdf: choiceOrHash(['none', 'pbkdf2', 'sha1prng']),
    keySize: field.count(1, 256),
    digest: field.digest,
    iterations: field.iterations,
    salt: field.hex,
    saltLength: field.count(1, 1024),
    iv: field.hex,
    ivFirst: field.flag,
    saltAfterIv: field.flag,
    ivLength: field.count(1, 1024),
    tagLength: field.count(4, 16),
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { algorithm, salt, saltLength, iv, ivFirst, saltAfterIv, password, key } = options;
    const plan = algorithm ? withAlgorithm(algorithm, options) : withCipher(options, context.loom);
    const { name, ivSize } = context.loom.describe(plan.spec);
    if (!ivSize)
      refuseUnused(
        options,
        ['iv', 'ivFirst', 'ivLength'],
        `does not apply: ${name} takes no IV. Give a mode such as CBC`,
      );
    if (ivFirst) refuseUnused(options, ['iv'], 'and ivFirst both give the IV: leave one of them out');
    if (!ivFirst || !saltLength) refuseUnused(options, ['saltAfterIv'], 'needs ivFirst and a saltLength');
    return schemeCodec(
      {
        name: 'java',
        ...plan,
        password,
        key,
        derivesFromKey: true,
        salt,
        saltLength,
        iv,
        ivFirst,
        ivLength: options.ivLength ?? iv?.length,
        layout: saltAfterIv ? joined(part('iv'), part('salt'), part('ciphertext')) : undefined,
        weakness: ivFirst ? weakRandomIv(options.ivLength ?? ivSize, saltLength) : undefined,
        hint: 'In Java, "AES" alone means ECB, and keySize is in bytes here;',
      },
      context,
      { encoding: 'base64' },
    );
  },
  candidates,
  paddings: { pkcs7: [0], zero: [4], none: [5], iso10126: [6] },
};
