// Every format. To add one: a line in FORMATS, its recipe in `Recipe`, and any new secret in `Secrets`.

import type { Format } from '../contract/format.ts';
import type { Encoded } from '../encoding/output.ts';
import { type AgeOptions, type AgeRecipe, age } from '../formats/age/age.ts';
import type { AgeKeys } from '../formats/age/keys.ts';
import { type AnsibleVaultRecipe, ansibleVault } from '../formats/ansible-vault.ts';
import { type CryptCbcRecipe, cryptCbc } from '../formats/crypt-cbc.ts';
import { type CryptojsRecipe, cryptojs } from '../formats/cryptojs/index.ts';
import { type CustomRecipe, custom } from '../formats/custom/index.ts';
import { type DotnetRecipe, dotnet } from '../formats/dotnet/index.ts';
import { type FernetRecipe, fernet } from '../formats/fernet.ts';
import { type GibberishRecipe, gibberish } from '../formats/gibberish.ts';
import { type JasyptRecipe, jasypt } from '../formats/jasypt.ts';
import { type JavaRecipe, java } from '../formats/java/index.ts';
import { type JweRecipe, jwe } from '../formats/jwe/jwe.ts';
import type { Jwk, KeyRing } from '../formats/jwe/keys.ts';
import { type LaravelRecipe, laravel } from '../formats/laravel/index.ts';
import { type McryptRecipe, mcrypt } from '../formats/mcrypt/index.ts';
import { type MysqlRecipe, mysql } from '../formats/mysql.ts';
import { type NodeLegacyRecipe, nodeLegacy } from '../formats/node-legacy.ts';
import { type OpensslRecipe, openssl } from '../formats/openssl.ts';
import { type PgcryptoRecipe, pgcrypto } from '../formats/pgcrypto.ts';
import { type PhpOpensslRecipe, phpOpenssl } from '../formats/php-openssl.ts';
import { type RailsRecipe, rails } from '../formats/rails/index.ts';
import { type SjclRecipe, sjcl } from '../formats/sjcl/index.ts';

/** Where two signatures match, the first format reads the message. */
export const FORMATS: readonly Format[] = [
  age,
  jwe,
  openssl,
  cryptojs,
  nodeLegacy,
  sjcl,
  gibberish,
  cryptCbc,
  dotnet,
  mcrypt,
  jasypt,
  rails,
  laravel,
  phpOpenssl,
  fernet,
  ansibleVault,
  mysql,
  pgcrypto,
  java,
  custom,
];

/** Plain JSON that names a format and its parameters, and holds no secret. */
export type Recipe = Encoded &
  (
    | AgeRecipe
    | JweRecipe
    | OpensslRecipe
    | CryptojsRecipe
    | NodeLegacyRecipe
    | SjclRecipe
    | GibberishRecipe
    | CryptCbcRecipe
    | DotnetRecipe
    | McryptRecipe
    | JasyptRecipe
    | RailsRecipe
    | LaravelRecipe
    | PhpOpensslRecipe
    | FernetRecipe
    | AnsibleVaultRecipe
    | MysqlRecipe
    | PgcryptoRecipe
    | JavaRecipe
    | CustomRecipe
  );

/** The options of a call that names no format. */
export interface NoRecipe extends Encoded, AgeOptions, Omit<JweRecipe, 'format'> {
  readonly format?: undefined;
}

export interface Secrets {
  /** Text counts as its UTF-8 bytes. */
  readonly password?: string | Uint8Array;
  /** Only JWE takes a JWK. */
  readonly key?: Uint8Array | Jwk;
  /** Where a MAC has a key of its own. */
  readonly macKey?: string | Uint8Array;
  /** For JWE. */
  readonly keys?: KeyRing;
  /** For age: secret keys, `AGE-SECRET-KEY-1…`. */
  readonly identities?: AgeKeys;
}
