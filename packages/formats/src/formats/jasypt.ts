// Jasypt's StandardPBEStringEncryptor, as in Spring's `ENC(...)` properties: the salt, any IV, then the ciphertext.

import { type Choices, combine, either, fixed, given, named, when } from '../contract/choices.ts';
import type { Clues, Shape } from '../contract/clues.ts';
import * as field from '../contract/fields.ts';
import type { Format } from '../contract/format.ts';
import { passwordText } from '../encoding/password.ts';
import { utf8 } from '../encoding/text.ts';
import { counts, hasWideBlocks, isBare } from '../schemes/habits.ts';
import { PBE } from '../schemes/java-pbe.ts';
import { schemeCodec } from '../schemes/scheme-codec.ts';
import type { PasswordOrKey } from '../schemes/secrets.ts';

export interface JasyptRecipe {
  readonly format: 'jasypt';
  /** `PBEWithMD5AndDES` (the default), or another of the JDK's, such as `PBEWithHMACSHA512AndAES_256`. */
  readonly algorithm?: string;
  /** `keyObtentionIterations`. Default: 1,000. */
  readonly iterations?: number;
  /** Where a fixed salt generator kept the salt out of the message. */
  readonly salt?: field.Hex;
  /** Whether an IV generator was set. AES needs one; with DES, the IV is stored but never used. */
  readonly ivFirst?: boolean;
  /** Writes `ENC(...)`. Reading takes either form. */
  readonly wrap?: boolean;
}

const ALGORITHMS = Object.keys(PBE);

/** Jasypt brings a password to NFC. */
function normalize(password?: Uint8Array): Uint8Array | undefined {
  const text = password && passwordText(password);
  return text ? utf8(text.normalize('NFC')) : password;
}

function candidates(clues: Clues): Choices {
  if (!isBare(clues) || clues.key) return [];
  const old = named('algorithm', {
    PBEWithMD5AndDES: 0,
    PBEWithMD5AndTripleDES: 2,
    PBEWithSHA1AndDESede: 4,
    PBEWithSHA1AndRC2_40: 6,
  });
  const aes = ALGORITHMS.filter((name) => name.includes('AES')).flatMap((algorithm) =>
    fixed({ algorithm }, algorithm === 'PBEWithHMACSHA512AndAES_256' ? 0 : 5),
  );
  const algorithms = either(old, aes, combine(old, fixed({ ivFirst: true }, 3)));
  return combine(algorithms, counts(clues, 1000), either(fixed({}), given('salt', clues.salts)));
}

function usual(shape: Shape): Choices {
  if (!isBare(shape)) return [];
  const algorithm = hasWideBlocks(shape) && shape.length >= 48 ? 'PBEWithHMACSHA512AndAES_256' : 'PBEWithMD5AndDES';
  if (shape.wrapped) return fixed({ algorithm }, 1.3);
  return when(!shape.repeatedBlockSize && shape.blockSizes.length && shape.length >= 16, fixed({ algorithm }, 3.3));
}

export const jasypt: Format<JasyptRecipe, Pick<PasswordOrKey, 'password'>> = {
  name: 'jasypt',
  fields: {
    algorithm: field.choice(ALGORITHMS),
    iterations: field.iterations,
    salt: field.hex,
    ivFirst: field.flag,
    wrap: field.flag,
  },
  secrets: { password: field.textOrBytes },
  prepare({ algorithm = 'PBEWithMD5AndDES', iterations = 1000, salt, ivFirst, wrap, password }, context) {
    const { spec, kdf, digest } = PBE[algorithm];
    // Jasypt gives a stream cipher the salt of an 8-byte block.
    const blockSize = kdf === 'pbkdf2' ? 16 : 8;
    if (salt && salt.length < blockSize) field.misconfigured(`${algorithm} takes a salt of ${blockSize} bytes`);
    return schemeCodec(
      {
        name: 'jasypt',
        spec,
        ...(salt ? { salt: salt.slice(0, blockSize) } : { saltLength: blockSize }),
        derivation: { kdf, digest, iterations },
        derivesIv: kdf !== 'pbkdf2',
        ...(kdf === 'pbkdf2'
          ? { ivFirst: ivFirst ?? true, alwaysStoresIv: true }
          : { unusedLength: ivFirst ? blockSize : 0 }),
        password: normalize(password),
        hint: 'jasypt-spring-boot changed its default from PBEWithMD5AndDES to PBEWithHMACSHA512AndAES_256 in 3.0;',
      },
      context,
      { encoding: 'base64', wrapper: wrap ? ['ENC(', ')'] : undefined },
    );
  },
  candidates,
  usual,
};
