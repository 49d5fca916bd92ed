import { constants, privateEncrypt, publicDecrypt, type SignKeyObjectInput } from 'node:crypto';
import { checkKeys, equalBytes } from '@cipherloom/core/bytes';
import { createHash, type DigestName, digestInfo } from '@cipherloom/digest';
import * as der from '../encoding/der.ts';
import { checkChoice, checkRange, fail } from '../errors.ts';
import { isSha } from '../policy.ts';
import { openSslSigner, openSslVerifier, type Signer, toSigner, toVerifier, type Verifier } from '../signature.ts';
import type { RsaEngine } from './encryption.ts';

export interface RsaSignOptions {
  /** Default: pkcs1. */
  readonly padding?: 'pkcs1' | 'pss';
  /** Default: sha256. */
  readonly hash?: string;
  /** PSS only, in bytes. Default: the hash's size to sign, and any length to verify. */
  readonly saltLength?: number;
}

export interface SignatureScheme {
  readonly padding: 'pkcs1' | 'pss';
  readonly hash: DigestName;
  readonly saltLength: number | undefined;
}

/** The digests that OpenSSL 3 hides, whose DigestInfo we write ourselves. */
const HIDDEN_OIDS: Partial<Record<DigestName, string>> = { md4: '1.2.840.113549.2.4', whirlpool: '1.0.10118.3.0.55' };

/** What PKCS#1's DigestInfo adds to the hash to name it, in bytes. All of SHA-2 and SHA-3 have the same. */
const SHA2_PREFIX_SIZE = 19;
const PREFIX_SIZES: Partial<Record<DigestName, number>> = { md4: 18, md5: 18, sha1: 15, ripemd160: 15, whirlpool: 16 };

const wrapDigest = (oid: string, digest: Uint8Array): Uint8Array =>
  der.sequence(der.algorithm(oid), der.encode(der.OCTET_STRING, digest));

export function parseSignatureScheme(options: RsaSignOptions): SignatureScheme {
  checkKeys(options, ['padding', 'hash', 'saltLength'], 'the RSA signature options');
  const padding = checkChoice(options.padding ?? 'pkcs1', ['pkcs1', 'pss'], 'signature padding');
  const hash = digestInfo(options.hash ?? 'sha256').name;
  const { saltLength } = options;
  if (saltLength !== undefined) {
    if (padding !== 'pss') fail('INVALID_CONFIG', `Only pss padding takes saltLength, and the padding is ${padding}`);
    checkRange(saltLength, 0, 2048, 'saltLength');
  }
  if (!PREFIX_SIZES[hash] && !isSha(hash)) fail('UNSUPPORTED', `RSA does not sign with ${hash}: use sha256`);
  if (padding === 'pss' && HIDDEN_OIDS[hash]) fail('UNSUPPORTED', `${hash} signs only with pkcs1 padding`);
  return { padding, hash, saltLength };
}

function toKeyInput({ key }: RsaEngine, scheme: SignatureScheme, defaultSaltLength: number): SignKeyObjectInput {
  if (scheme.padding === 'pkcs1') return { key };
  return { key, padding: constants.RSA_PKCS1_PSS_PADDING, saltLength: scheme.saltLength ?? defaultSaltLength };
}

export function rsaSigner(engine: RsaEngine, bits: number, scheme: SignatureScheme): Signer {
  const { padding, hash } = scheme;
  const { size } = digestInfo(hash);
  const infoSize = (PREFIX_SIZES[hash] ?? SHA2_PREFIX_SIZE) + size;
  const minBits = padding === 'pss' ? 8 * (size + (scheme.saltLength ?? size)) + 10 : 8 * (infoSize + 10) + 1;
  if (bits < minBits) {
    fail('INVALID_KEY', `This ${padding} signature with ${hash} needs a key of ${minBits} bits or more, not ${bits}`);
  }
  const oid = HIDDEN_OIDS[hash];
  if (!oid) return openSslSigner(hash, toKeyInput(engine, scheme, size));
  const hasher = createHash(hash);
  return toSigner(hasher, () => privateEncrypt(engine.key, wrapDigest(oid, hasher.digest())));
}

export function rsaVerifier(engine: RsaEngine, scheme: SignatureScheme): Verifier {
  const { hash } = scheme;
  const { length } = engine.modulus;
  const oid = HIDDEN_OIDS[hash];
  if (!oid) {
    return openSslVerifier(hash, toKeyInput(engine, scheme, constants.RSA_PSS_SALTLEN_AUTO), length);
  }
  const hasher = createHash(hash);
  // Compared whole and never parsed: lenient parsing is how signatures get forged for small exponents.
  const matches = (signature: Uint8Array): boolean =>
    signature.length === length && equalBytes(publicDecrypt(engine.key, signature), wrapDigest(oid, hasher.digest()));
  return toVerifier(hasher, matches);
}
