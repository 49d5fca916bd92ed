import { createSign, createVerify, type SignKeyObjectInput } from 'node:crypto';
import { type Policy, refuseUnderStrict, requireLegacy } from '@cipherloom/core';
import { checkBytes } from '@cipherloom/core/bytes';
import { type Data, type DigestName, digestInfo } from '@cipherloom/digest';
import { toBytes } from './bytes.ts';
import { fail, viaOpenSsl } from './errors.ts';
import { isSha, refuseUnderFips, requireStrongSize } from './policy.ts';

export interface Signer {
  update(chunk: Data): Signer;
  final(): Uint8Array<ArrayBuffer>;
}

export interface Verifier {
  update(chunk: Data): Verifier;
  final(signature: Uint8Array): boolean;
}

interface Hashing {
  update(chunk: Uint8Array): unknown;
}

interface Session<Input extends unknown[], Result> {
  update(chunk: Data): Session<Input, Result>;
  final(...input: Input): Result;
}

function toSession<Input extends unknown[], Result>(
  hashing: Hashing,
  finish: (...input: Input) => Result,
): Session<Input, Result> {
  let finished = false;
  const checkOpen = (): void => {
    if (finished) fail('INVALID_INPUT', 'final() has ended this message: start another');
  };
  const session: Session<Input, Result> = {
    update(chunk) {
      checkOpen();
      const bytes = toBytes(chunk, 'The message');
      // Node takes under 2 GiB in one call.
      for (let at = 0; at < bytes.length; at += 2 ** 30) hashing.update(bytes.subarray(at, at + 2 ** 30));
      return session;
    },
    final(...input) {
      checkOpen();
      finished = true;
      return finish(...input);
    },
  };
  return session;
}

export const toSigner = (hashing: Hashing, sign: () => Uint8Array): Signer =>
  toSession(hashing, () => new Uint8Array(viaOpenSsl('sign', sign)));

export const toVerifier = (hashing: Hashing, verify: (signature: Uint8Array) => boolean): Verifier =>
  toSession(hashing, (signature: Uint8Array) => {
    checkBytes(signature, 'The signature', 'INVALID_INPUT');
    try {
      return verify(signature);
    } catch {
      // OpenSSL throws on some malformed signatures and returns false on others.
      return false;
    }
  });

export function openSslSigner(hash: DigestName, key: SignKeyObjectInput): Signer {
  const signing = viaOpenSsl(`use ${hash}`, () => createSign(hash));
  return toSigner(signing, () => signing.sign(key));
}

/** `length` is the only one that a signature may have: OpenSSL alone would take a PSS signature without its leading zeros. */
export function openSslVerifier(hash: DigestName, key: SignKeyObjectInput, length?: number): Verifier {
  const verifying = viaOpenSsl(`use ${hash}`, () => createVerify(hash));
  return toVerifier(
    verifying,
    (signature) => signature.length === (length ?? signature.length) && verifying.verify(key, signature),
  );
}

export function checkMayVerify(policy: Policy, bits: number, hash: DigestName): void {
  if (!isSha(hash)) refuseUnderFips(policy, `${hash} signatures`);
  if (bits < 1024) refuseUnderFips(policy, `a ${bits}-bit key`);
}

export function checkMaySign(policy: Policy, bits: number, hash: DigestName): void {
  requireStrongSize(policy, bits);
  if (['md4', 'md5', 'sha1'].includes(hash)) {
    requireLegacy(policy, `collisions let ${hash} signatures be forged`, 'sha256');
  }
  if (digestInfo(hash).size < 28)
    refuseUnderStrict(policy, `${hash} gives a signature only 80 bits of strength`, 'sha256');
  checkMayVerify(policy, bits, hash);
}
