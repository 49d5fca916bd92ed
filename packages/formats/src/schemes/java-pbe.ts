// The JDK's password-based algorithms: each name fixes a key derivation and a cipher.
import type { Spec } from '@cipherloom/core';
import type { Derivation } from './derive.ts';

export interface Pbe extends Pick<Derivation, 'kdf' | 'digest'> {
  readonly spec: Spec;
}

const pkcs12 = (spec: Spec): Pbe => ({ spec, kdf: 'pkcs12', digest: 'sha1' });

const WITH_AES = [1, 224, 256, 384, 512].flatMap((sha) =>
  [128, 256].map((bits): [string, Pbe] => [
    `PBEWithHMACSHA${sha}AndAES_${bits}`,
    { spec: `aes-${bits}-cbc`, kdf: 'pbkdf2', digest: `sha${sha}` },
  ]),
);

export const PBE: Readonly<Record<string, Pbe>> = {
  PBEWithMD5AndDES: { spec: 'des-cbc', kdf: 'pbkdf1', digest: 'md5' },
  PBEWithMD5AndTripleDES: { spec: 'des-ede3-cbc', kdf: 'sun-3des', digest: 'md5' },
  PBEWithSHA1AndDESede: pkcs12('des-ede3-cbc'),
  PBEWithSHA1AndRC2_40: pkcs12('rc2-40-cbc'),
  PBEWithSHA1AndRC2_128: pkcs12('rc2-cbc'),
  PBEWithSHA1AndRC4_40: pkcs12('rc4-40'),
  PBEWithSHA1AndRC4_128: pkcs12('rc4'),
  ...Object.fromEntries(WITH_AES),
};
