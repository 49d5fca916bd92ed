// From a password to key material, and what the policies make of each way of doing it.
import { CipherloomError, type Registry, requireLegacy } from '@cipherloom/core';
import { concatBytes, fromHex } from '@cipherloom/core/bytes';
import {
  evpBytesToKeyAsync,
  hash,
  hkdf,
  passwordDeriveBytesAsync,
  pbkdf1Async,
  pbkdf2Async,
  scryptAsync,
} from '@cipherloom/digest';
import type { Context, KeyRequest } from '../contract/keys.ts';
import { pkcs12, sha1Prng, sunTripleDes } from './java-kdfs.ts';
import { hashAs, splitHashForm } from './secrets.ts';

type Kdf =
  | 'hash'
  | 'evp'
  | 'pbkdf1'
  | 'pbkdf2'
  | 'scrypt'
  | 'hkdf'
  | 'password-derive-bytes'
  | 'randomiv'
  | 'sun-3des'
  | 'pkcs12'
  | 'sha1prng';

export interface Derivation extends Pick<KeyRequest, 'digest' | 'iterations' | 'parameters'> {
  readonly kdf: Kdf;
}

type Request = KeyRequest & Derivation;

/** Returns the key, then the IV. */
type Derive = (request: Request) => Uint8Array | Promise<Uint8Array>;

/** One plain hash, in a form such as `sha256` or `sha256-hex`. It comes whole, whatever size is asked for. */
export function hashing(name: string): Derivation {
  const { digest, form } = splitHashForm(name);
  return { kdf: 'hash', digest, iterations: 1, parameters: { form } };
}

const sizes = ({ iterations, keySize, ivSize }: KeyRequest) => ({ iterations, length: keySize + ivSize });

/** Crypt::CBC's oldest scheme: hash the password, then all that there is so far. */
function growByHashing({ digest, password, keySize, ivSize }: KeyRequest): Uint8Array {
  let material = hash(digest, password);
  while (material.length < keySize + ivSize) material = concatBytes([material, hash(digest, material)]);
  return material.slice(0, keySize + ivSize);
}

const KDFS: Record<Kdf, Derive> = {
  hash: ({ digest, password, parameters }) => hashAs(`${digest}${parameters?.form ?? ''}`, password),
  evp: (request) => evpBytesToKeyAsync(request.digest, request.password, request.salt, sizes(request)),
  pbkdf1: (request) => pbkdf1Async(request.digest, request.password, request.salt, sizes(request)),
  pbkdf2: (request) => pbkdf2Async(request.digest, request.password, request.salt, sizes(request)),
  scrypt: ({ password, salt, iterations: N, parameters: { r = 8, p = 1 } = {}, keySize, ivSize }) =>
    scryptAsync(password, salt, { N, r: Number(r), p: Number(p), length: keySize + ivSize }),
  hkdf: ({ digest, password, salt, parameters: { info = '' } = {}, keySize, ivSize }) =>
    hkdf(digest, password, { salt, info: fromHex(String(info)), length: keySize + ivSize }),
  async 'password-derive-bytes'({ digest, password, salt, iterations, keySize, ivSize }) {
    const lengths = [keySize, ivSize].filter(Boolean);
    return concatBytes(await passwordDeriveBytesAsync(digest, password, salt, { iterations, lengths }));
  },
  randomiv: growByHashing,
  'sun-3des': ({ password, salt, iterations }) => sunTripleDes(password, salt, iterations),
  pkcs12: async ({ password, salt, iterations, keySize, ivSize }) =>
    concatBytes([
      await pkcs12('key', password, salt, { iterations, length: keySize }),
      await pkcs12('iv', password, salt, { iterations, length: ivSize }),
    ]),
  sha1prng: ({ password, keySize }) => sha1Prng(password, keySize),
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

/** SHA-1, SHA-2 and SHA-3, but not SHAKE. */
export const isFipsDigest = (digest: string): boolean => /^sha\d/.test(digest);

/** NIST SP 800-132. The registry judges the cipher. */
export function checkFips({ policy }: Registry, { kdf, digest, iterations }: Derivation, saltLength: number): void {
  if (policy !== 'fips' || (kdf === 'pbkdf2' && isFipsDigest(digest) && iterations >= 1000 && saltLength >= 16)) {
    return;
  }
  throw new CipherloomError(
    'POLICY',
    'The fips policy derives keys from passwords only by PBKDF2 with SHA-1, SHA-2 or SHA-3, 1000 iterations or more and a ' +
      `salt of 16 bytes or more; this is ${kdf} with ${digest}, ${iterations} and ${saltLength}. Open it under policy: 'safe'`,
  );
}

/** The default of `openssl enc -pbkdf2`. */
const FEWEST_ITERATIONS = 10_000;
/** N times r, as in Node's default of 16 MiB. */
const LEAST_SCRYPT_COST = 16_384 * 8;

/** Why writing with this derivation needs the legacy policy, if it does. */
export function weakDerivation(derivation: Derivation, password: Uint8Array): string | undefined {
  const { kdf, digest, iterations, parameters } = derivation;
  if (password.length === 0) return 'the password is empty';
  if (kdf === 'pbkdf2' && !/^md[45]$/.test(digest) && iterations >= FEWEST_ITERATIONS) return undefined;
  if (kdf === 'scrypt') {
    const isCostly = iterations * Number(parameters?.r) >= LEAST_SCRYPT_COST;
    return isCostly ? undefined : 'scrypt with less than 16 MiB lets a password be guessed fast';
  }
  if (kdf === 'hash') return `one ${digest} hash lets a password be guessed fast`;
  const name = kdf === 'evp' ? 'EVP_BytesToKey' : kdf;
  return `${name} with ${digest} and ${iterations} iteration${iterations > 1 ? 's' : ''} lets a password be guessed fast`;
}

export function refuseWeak({ policy }: Registry, why: string | undefined): void {
  if (why) requireLegacy(policy, why, 'age, the default format,');
}
