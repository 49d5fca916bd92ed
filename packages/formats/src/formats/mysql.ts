// `AES_ENCRYPT` of MySQL and MariaDB.
import { type Choices, combine, either, fixed, given, named, when } from '../contract/choices.ts';
import type { Clues } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { hashing } from '../schemes/derive.ts';
import { costing, inModes, isBare } from '../schemes/habits.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import { choiceOrHash, type HashForm, type PasswordOrKey, passwordOrKey } from '../schemes/secrets.ts';

export interface MysqlRecipe {
  readonly format: 'mysql';
  /** `block_encryption_mode`. Default: `aes-128-ecb`. */
  readonly cipher?: string;
  /** Where the query hashed the password: `sha512-hex` for `SHA2(pw, 512)`, and `sha512` for `UNHEX` of that. */
  readonly kdf?: 'none' | HashForm;
  /** As the query passed it. Only its first 16 bytes count. */
  readonly iv?: field.Hex;
}

const IV_SIZE = 16;

const CIPHERS = [128, 192, 256].flatMap((bits) =>
  ['ecb', 'cbc', 'cfb1', 'cfb8', 'cfb128', 'ofb', 'ctr'].map((mode) => `aes-${bits}-${mode}`),
);

/** The secret is laid over a key of zeros with XOR, and wraps around at its end. */
function foldKey(secret: Uint8Array, size: number): Uint8Array {
  const key = new Uint8Array(size);
  for (const [at, byte] of secret.entries()) key[at % size] ^= byte;
  return key;
}

function candidates(clues: Clues): Choices {
  if (!isBare(clues)) return [];
  const hashes = named('kdf', { sha512: 2, sha256: 3, md5: 4, sha1: 5 });
  const texts = named('kdf', { 'sha512-hex': 3, 'sha256-hex': 3, 'md5-hex': 3, 'sha1-hex': 4 });
  const ivs = given(
    'iv',
    clues.ivs.filter(({ length }) => length >= IV_SIZE),
  );
  const chained = inModes({ 'aes-256': 2, 'aes-128': 3, 'aes-192': 5 }, { cbc: 0, cfb128: 4, ofb: 5, ctr: 5, cfb8: 6 });
  const ciphers = either(fixed({}), inModes({ 'aes-256': 3, 'aes-192': 6 }, { ecb: 0 }), combine(chained, ivs));
  return costing(3, ciphers, either(fixed({}), when(!clues.key, either(hashes, texts))));
}

export const mysql: Format<MysqlRecipe, PasswordOrKey> = {
  name: 'mysql',
  fields: { cipher: field.choice(CIPHERS), kdf: choiceOrHash(['none']), iv: field.hex },
  secrets: passwordOrKey,
  prepare({ cipher = 'aes-128-ecb', kdf = 'none', iv, password, key }, context) {
    const { keySize } = context.loom.describe(cipher);
    return schemeCodec(
      {
        name: 'mysql',
        spec: cipher,
        password,
        key,
        derivation: kdf === 'none' ? undefined : hashing(kdf),
        derivesFromKey: true,
        keysFrom: (material) => ({ key: foldKey(material, keySize) }),
        iv: iv?.slice(0, IV_SIZE),
        hint: 'Check block_encryption_mode. SHA2() and MD5() give hex text, which calls for a kdf such as sha512-hex;',
      },
      context,
    );
  },
  candidates,
};
