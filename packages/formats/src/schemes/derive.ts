// From a password to key material, and what the policies make of each way of doing it.
import { CipherloomError, type Registry, requireLegacy } from '@cipherloom/core';
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import {
  evpBytesToKeyAsync,
  hash,
  passwordDeriveBytesAsync,
  pbkdf1Async,
  pbkdf2Async,
  yieldIfDue,
} from '@cipherloom/digest';
import type { Context, KeyRequest } from '../contract/keys.ts';

export interface Derivation {
  readonly kdf: keyof typeof KDFS;
  readonly digest: string;
  readonly iterations: number;
}

type Request = KeyRequest & Derivation;

/** Returns the key, then the IV. */
type Derive = (request: Request) => Uint8Array | Promise<Uint8Array>;

const sizes = ({ iterations, keySize, ivSize }: KeyRequest) => ({ iterations, length: keySize + ivSize });

/** Crypt::CBC's oldest scheme: hash the password, then all that there is so far. */
function growByHashing({ digest, password, keySize, ivSize }: KeyRequest): Uint8Array {
  let material = hash(digest, password);
  while (material.length < keySize + ivSize) material = concatBytes([material, hash(digest, material)]);
  return material.slice(0, keySize + ivSize);
}

/** Java's PBEWithMD5AndTripleDES: each half of the salt is hashed with the password, over and over. */
async function sunTripleDes({ digest, password, salt, iterations }: KeyRequest): Promise<Uint8Array> {
  let halves: Uint8Array[] = [salt.slice(0, 4), salt.slice(4)];
  if (equalBytes(halves[0], halves[1])) halves[0].reverse();
  for (let count = 0; count < iterations; count++) {
    halves = halves.map((half) => hash(digest, concatBytes([half, password])));
    if (count % 256 === 0) await yieldIfDue();
  }
  return concatBytes(halves);
}

const KDFS: Record<'evp' | 'pbkdf1' | 'pbkdf2' | 'password-derive-bytes' | 'randomiv' | 'sun-3des', Derive> = {
  evp: (request) => evpBytesToKeyAsync(request.digest, request.password, request.salt, sizes(request)),
  pbkdf1: (request) => pbkdf1Async(request.digest, request.password, request.salt, sizes(request)),
  pbkdf2: (request) => pbkdf2Async(request.digest, request.password, request.salt, sizes(request)),
  'password-derive-bytes': async ({ digest, password, salt, iterations, keySize, ivSize }) =>
    concatBytes(
      await passwordDeriveBytesAsync(digest, password, salt, {
        iterations,
        lengths: [keySize, ivSize].filter(Boolean),
      }),
    ),
  randomiv: growByHashing,
  'sun-3des': sunTripleDes,
};

/** The key, then the IV, and perhaps more. The bytes are shared with other callers: slice them. */
export const deriveKey = (context: Context, request: Request): Promise<Uint8Array> =>
  context.cache(request, KDFS[request.kdf]);

export function checkIterations(iterations: number, maxIterations: number): void {
  if (iterations <= maxIterations) return;
  throw new CipherloomError(
    'LIMIT',
    `${iterations} iterations are asked for, and the ceiling is ${maxIterations}. If you trust the source, raise maxIterations`,
  );
}

/** NIST SP 800-132. The registry judges the cipher. */
export function checkFips({ policy }: Registry, { kdf, digest, iterations }: Derivation, saltLength: number): void {
  if (policy !== 'fips' || (kdf === 'pbkdf2' && digest.startsWith('sha') && iterations >= 1000 && saltLength >= 16)) {
    return;
  }
  throw new CipherloomError(
    'POLICY',
    'The fips policy derives keys from passwords only by PBKDF2 with SHA-1 or SHA-2, 1000 iterations or more and a ' +
      `salt of 16 bytes or more; this is ${kdf} with ${digest}, ${iterations} and ${saltLength}. Open it under policy: 'safe'`,
  );
}

/** The default of `openssl enc -pbkdf2`. */
const FEWEST_ITERATIONS = 10_000;

/** Why writing with this derivation needs the legacy policy, if it does. */
export function weakDerivation({ kdf, digest, iterations }: Derivation, password: Uint8Array): string | undefined {
  if (password.length === 0) return 'the password is empty';
  if (kdf === 'pbkdf2' && digest !== 'md5' && iterations >= FEWEST_ITERATIONS) return undefined;
  const name = kdf === 'evp' ? 'EVP_BytesToKey' : kdf;
  return `${name} with ${digest} and ${iterations} iteration${iterations > 1 ? 's' : ''} lets a password be guessed fast`;
}

export function refuseWeak({ policy }: Registry, why: string | undefined): void {
  if (why) requireLegacy(policy, why, 'age, the default format,');
}
