// From a password to key material, and what the policies make of each way of doing it.
import { CipherloomError, type Registry, requireLegacy } from '@cipherloom/core';
import { concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { evpBytesToKey, hash, passwordDeriveBytes, pbkdf1, pbkdf2 } from '@cipherloom/digest';

export interface Derivation {
  readonly kdf: keyof typeof KDFS;
  readonly digest: string;
  readonly iterations: number;
}

export interface KeyRequest extends Derivation {
  readonly password: Uint8Array;
  readonly salt: Uint8Array;
  readonly keySize: number;
  readonly ivSize: number;
}

/** Returns the key, then the IV. Except in `password-derive-bytes`, fewer bytes are the start of more. */
export type Derive = (request: KeyRequest) => Uint8Array;

const sizes = ({ iterations, keySize, ivSize }: KeyRequest) => ({ iterations, length: keySize + ivSize });

/** Crypt::CBC's oldest scheme: hash the password, then all that there is so far. */
function growByHashing({ digest, password, keySize, ivSize }: KeyRequest): Uint8Array {
  let material = hash(digest, password);
  while (material.length < keySize + ivSize) material = concatBytes([material, hash(digest, material)]);
  return material.slice(0, keySize + ivSize);
}

/** Java's PBEWithMD5AndTripleDES: each half of the salt is hashed with the password, over and over. */
function sunTripleDes({ digest, password, salt, iterations }: KeyRequest): Uint8Array {
  const halves = [salt.slice(0, 4), salt.slice(4)];
  if (equalBytes(halves[0], halves[1])) halves[0].reverse();
  const stretch = (half: Uint8Array): Uint8Array => {
    let result = half;
    for (let count = 0; count < iterations; count++) result = hash(digest, concatBytes([result, password]));
    return result;
  };
  return concatBytes(halves.map(stretch));
}

const KDFS: Record<'evp' | 'pbkdf1' | 'pbkdf2' | 'password-derive-bytes' | 'randomiv' | 'sun-3des', Derive> = {
  evp: (request) => evpBytesToKey(request.digest, request.password, request.salt, sizes(request)),
  pbkdf1: (request) => pbkdf1(request.digest, request.password, request.salt, sizes(request)),
  pbkdf2: (request) => pbkdf2(request.digest, request.password, request.salt, sizes(request)),
  'password-derive-bytes': ({ digest, password, salt, iterations, keySize, ivSize }) =>
    concatBytes(
      passwordDeriveBytes(digest, password, salt, { iterations, lengths: [keySize, ivSize].filter(Boolean) }),
    ),
  randomiv: growByHashing,
  'sun-3des': sunTripleDes,
};

export const deriveKey: Derive = (request) => KDFS[request.kdf](request);

/** For one password: derives again only when the salt or the settings change, as between a table's rows. */
export function rememberLast(): Derive {
  let last: { settings: string; salt: Uint8Array; material: Uint8Array } | undefined;
  return (request) => {
    const { kdf, digest, iterations, keySize, ivSize, salt } = request;
    const settings = `${kdf} ${digest} ${iterations} ${keySize} ${ivSize}`;
    if (last?.settings !== settings || !equalBytes(last.salt, salt)) {
      last = { settings, salt: new Uint8Array(salt), material: deriveKey(request) };
    }
    return last.material;
  };
}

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
