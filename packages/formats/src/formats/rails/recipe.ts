// The keys of a rails recipe.
import * as field from '../../contract/fields.ts';
import type { PasswordOrKey } from '../../schemes/secrets.ts';
import type { Serializer } from './payload.ts';

export interface RailsRecipe {
  readonly format: 'rails';
  /** Default: `ActiveSupport::MessageEncryptor` itself. */
  readonly variant?: 'credentials' | 'cookie' | 'active-record' | 'attr-encrypted';
  /** Default: `aes-256-gcm`. Reading also takes `aes-256-cbc`, which a message shows. */
  readonly cipher?: string;
  /** What the KeyGenerator was given. Without one here or in the message, the secret is the key. Cookies have Rails' own. */
  readonly salt?: field.Hex;
  /** The salt of a second key, which signs a CBC message. */
  readonly signSalt?: field.Hex;
  /** Of the KeyGenerator. Default: `sha256`. Reading also tries `sha1`, the default before Rails 7. */
  readonly digest?: string;
  /** Default: 65,536, and 1,000 for cookies. `Rails.application.key_generator` uses 1,000 too. */
  readonly iterations?: number;
  /**
   * What `generate_key` was asked for. Default: the cipher's. Before Ruby 2.4, programs could use its 64.
   * Without a salt, the length to which the program cut its secret.
   */
  readonly keySize?: number;
  /** The digest that signs a CBC message. Default: reading goes by the signature's length, and writing uses `sha1`. */
  readonly hmac?: string;
  /** Default: reading takes any. Writing uses `marshal`, and `json` for cookies. */
  readonly serializer?: Serializer;
  /** A message opens only for the purpose that it was written for. */
  readonly purpose?: string;
  /** Of the cookie. Reading checks it if it is given. */
  readonly name?: string;
  /** Writing: the seconds until the message expires. */
  readonly expiresIn?: number;
  /** Reading: opens an expired message too. */
  readonly ignoreExpiry?: boolean;
  /** Writing: `url_safe: true`. Reading takes either. */
  readonly urlSafe?: boolean;
  /** For `attr-encrypted`: the IV from its own column. */
  readonly iv?: field.Hex;
}

export type RailsOptions = field.Parsed<RailsRecipe & PasswordOrKey>;

/** Some 3,000 years, so that the year keeps its four digits. */
const LONGEST_LIFE = 1e11;

export const fields: field.Fields<RailsRecipe> = {
  variant: field.choice(['credentials', 'cookie', 'active-record', 'attr-encrypted']),
  cipher: field.text,
  salt: field.hex,
  signSalt: field.hex,
  digest: field.digest,
  iterations: field.iterations,
  keySize: field.count(16, 1024),
  hmac: field.digest,
  serializer: field.choice(['marshal', 'json', 'none']),
  purpose: field.text,
  name: field.text,
  expiresIn: field.count(1, LONGEST_LIFE),
  ignoreExpiry: field.flag,
  urlSafe: field.flag,
  iv: field.hex,
};

/** The KeyGenerator's digests to try, the one to write with first. */
export const digestsOf = ({ digest }: RailsOptions): string[] => (digest ? [digest] : ['sha256', 'sha1']);
