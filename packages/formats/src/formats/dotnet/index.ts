// .NET's SymmetricAlgorithm, keyed in the ways that much-copied snippets do it.

import { CipherloomError, type Padding } from '@cipherloom/core';
import { digestInfo } from '@cipherloom/digest';
import * as field from '../../contract/fields.ts';
import type { Format } from '../../contract/format.ts';
import { encodePassword, type PasswordEncoding, passwordEncoding } from '../../encoding/password.ts';
import { invalidInput, transcode, utf8, utf16le } from '../../encoding/text.ts';
import type { Derivation } from '../../schemes/derive.ts';
import type { Plan } from '../../schemes/plan.ts';
import { padding, schemeCodec } from '../../schemes/scheme-codec.ts';
import { type PasswordOrKey, passwordOrKey } from '../../schemes/secrets.ts';
import { candidates, usual } from './habits.ts';

export interface DotnetRecipe {
  readonly format: 'dotnet';
  /** Default: AES. `Rijndael-256` is RijndaelManaged with a BlockSize of 256. */
  readonly cipher?: string;
  /** Default: CBC. */
  readonly mode?: string;
  /** Default: `pkcs7`. */
  readonly padding?: Padding;
  /** `md5`, `sha256`: the key is the password's hash. `none`: it is the password. Not needed with a `key`. */
  readonly kdf?: 'md5' | 'sha256' | 'none' | 'rfc2898' | 'password-derive-bytes';
  /** In bytes. Default: the hash's size, or else .NET's default for the cipher. */
  readonly keySize?: number;
  /** Default: `sha1`. */
  readonly digest?: string;
  /** Default: 1,000 for `rfc2898`, 100 for `password-derive-bytes`. */
  readonly iterations?: number;
  readonly salt?: field.Hex;
  /** Where the message starts with a salt of this many bytes. */
  readonly saltLength?: number;
  /** Default with `rfc2898` and `password-derive-bytes`: a second GetBytes call. */
  readonly iv?: field.Hex;
  /** Where the IV comes before the ciphertext, after any salt. */
  readonly ivFirst?: boolean;
  readonly passwordEncoding?: PasswordEncoding;
  /** `utf-16le` where the text went through Encoding.Unicode. Your side of it is still UTF-8. */
  readonly textEncoding?: 'utf-8' | 'utf-16le';
}

const RC2_KEY_SIZE = 16;

function derivationOf(options: field.Parsed<DotnetRecipe & PasswordOrKey>): Derivation | undefined {
  const { kdf = options.key && 'none', digest = 'sha1', iterations } = options;
  if (!kdf) field.misconfigured('A dotnet recipe needs a kdf: md5, sha256, none, rfc2898 or password-derive-bytes');
  if (kdf === 'password-derive-bytes') return { kdf, digest, iterations: iterations ?? 100 };
  if (kdf === 'rfc2898') {
    if (!options.salt && !options.saltLength) field.misconfigured('kdf "rfc2898" needs a salt or a saltLength');
    return { kdf: 'pbkdf2', digest, iterations: iterations ?? 1000 };
  }
  const unused = (['digest', 'iterations', 'salt', 'saltLength'] as const).find((name) => options[name]);
  if (unused) field.misconfigured(`${unused} applies only with kdf "rfc2898" or "password-derive-bytes"`);
  // One round of PBKDF1 without a salt is the bare hash.
  return kdf === 'none' ? undefined : { kdf: 'pbkdf1', digest: kdf, iterations: 1 };
}

const UTF16_TEXT: Pick<Plan, 'beforeEncrypt' | 'afterDecrypt' | 'transcodes'> = {
  transcodes: true,
  beforeEncrypt: () =>
    transcode('utf-8', utf16le, () => invalidInput('With textEncoding, the input must be UTF-8 text')),
  afterDecrypt: () => transcode('utf-16le', utf8, () => new CipherloomError('DECRYPTION_FAILED', 'Not UTF-16 text')),
};

export const dotnet: Format<DotnetRecipe, PasswordOrKey> = {
  name: 'dotnet',
  fields: {
    cipher: field.text,
    mode: field.text,
    padding,
    kdf: field.choice(['md5', 'sha256', 'none', 'rfc2898', 'password-derive-bytes']),
    keySize: field.count(1, 128),
    digest: field.digest,
    iterations: field.iterations,
    salt: field.hex,
    saltLength: field.count(1, 1024),
    iv: field.hex,
    ivFirst: field.flag,
    passwordEncoding,
    textEncoding: field.choice(['utf-8', 'utf-16le']),
  },
  secrets: passwordOrKey,
  prepare(options, context) {
    const { cipher = 'AES', mode = 'CBC', padding = 'pkcs7', salt, saltLength, iv, ivFirst, key } = options;
    const derivation = derivationOf(options);
    const info = context.loom.info(cipher);
    const hashSize = derivation?.kdf === 'pbkdf1' ? digestInfo(derivation.digest).size : undefined;
    const usual = info.name === 'RC2' ? RC2_KEY_SIZE : info.keySize;
    const { keySize = Math.min(usual, hashSize ?? usual) } = options;
    if (hashSize && keySize > hashSize) field.misconfigured(`kdf "${options.kdf}" gives only ${hashSize} bytes of key`);
    return schemeCodec(
      {
        name: 'dotnet',
        spec: { cipher, mode, padding },
        keySize,
        derivation,
        derivesIv: !hashSize,
        salt,
        saltLength,
        iv,
        ivFirst,
        password: encodePassword(options),
        key,
        ...(options.textEncoding === 'utf-16le' && UTF16_TEXT),
        hint: 'Check kdf and keySize (in bytes), and whether Encoding.Unicode calls for passwordEncoding "utf-16le";',
      },
      context,
    );
  },
  candidates,
  paddings: { pkcs7: [0], zero: [3], none: [4], iso10126: [4], x923: [5] },
  usual,
};
