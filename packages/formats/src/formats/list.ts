// Every format. To add one: a line in FORMATS, its recipe in `Recipe`, and any new secret in `Secrets`.

import type { Format } from '../contract/format.ts';
import type { Encoding } from '../encoding/detect.ts';
import { type AgeOptions, type AgeRecipe, age } from './age/age.ts';
import type { AgeKeys } from './age/keys.ts';
import { type CryptCbcRecipe, cryptCbc } from './crypt-cbc.ts';
import { type CryptojsRecipe, cryptojs } from './cryptojs.ts';
import { type DotnetRecipe, dotnet } from './dotnet.ts';
import { type GibberishRecipe, gibberish } from './gibberish.ts';
import { type JasyptRecipe, jasypt } from './jasypt.ts';
import { type JweRecipe, jwe } from './jwe/jwe.ts';
import type { Jwk, KeyRing } from './jwe/keys.ts';
import { type McryptRecipe, mcrypt } from './mcrypt/index.ts';
import { type NodeLegacyRecipe, nodeLegacy } from './node-legacy.ts';
import { type OpensslRecipe, openssl } from './openssl.ts';
import { type SjclRecipe, sjcl } from './sjcl/index.ts';

/** Where two signatures match, the first format reads the message. */
export const FORMATS: Readonly<Record<string, Format>> = {
  age,
  jwe,
  openssl,
  cryptojs,
  'node-legacy': nodeLegacy,
  sjcl,
  gibberish,
  'crypt-cbc': cryptCbc,
  dotnet,
  mcrypt,
  jasypt,
};

/** What `encrypt` writes when no format is given. */
export const DEFAULT_FORMAT = 'age';

export interface Encoded {
  /** Reading: detected unless stated. Writing: as the tool itself does unless stated. */
  readonly encoding?: Encoding;
  /** Writing hex or base64: characters to a line, or 0 for no line ends. */
  readonly lineLength?: number;
}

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
  /** For JWE. */
  readonly keys?: KeyRing;
  /** For age: secret keys, `AGE-SECRET-KEY-1…`. */
  readonly identities?: AgeKeys;
}
