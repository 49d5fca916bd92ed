// The key, and any IV or MAC key that is made with it, as a custom recipe states them.
import type { CipherDescription } from '@cipherloom/core';
import { listSizes, toHex } from '@cipherloom/core/bytes';
import { digestInfo } from '@cipherloom/digest';
import { misconfigured } from '../../contract/fields.ts';
import { fromLiteral } from '../../encoding/literal.ts';
import { encodePassword } from '../../encoding/password.ts';
import { latin1 } from '../../encoding/text.ts';
import { type Derivation, hashing } from '../../schemes/derive.ts';
import { needsIv } from '../../schemes/keying.ts';
import type { KeyPlan, KeySet } from '../../schemes/plan.ts';
import {
  decodeSecret,
  fitTo,
  hashAs,
  hashFormSize,
  invalidKey,
  refuseUnused,
  secretOf,
} from '../../schemes/secrets.ts';
import { fillTo } from './fill.ts';
import type { CustomOptions } from './recipe.ts';

type KdfKey = 'digest' | 'iterations' | 'cost' | 'blockSize' | 'parallelization' | 'info' | 'salt';

const KDF_KEYS: readonly KdfKey[] = ['digest', 'iterations', 'cost', 'blockSize', 'parallelization', 'info', 'salt'];

/** The keys that each kdf reads. The others read none. */
const READS: Readonly<Record<string, readonly KdfKey[]>> = {
  pbkdf2: ['digest', 'iterations', 'salt'],
  pbkdf1: ['digest', 'iterations', 'salt'],
  evp: ['digest', 'iterations', 'salt'],
  scrypt: ['cost', 'blockSize', 'parallelization', 'salt'],
  hkdf: ['digest', 'info', 'salt'],
};

function derivationOf(options: CustomOptions, storesSalt: boolean): Derivation | undefined {
  const { kdf = 'none', digest = 'sha256', iterations, info } = options;
  const reads = READS[kdf] ?? [];
  refuseUnused(
    options,
    KDF_KEYS.filter((name) => !reads.includes(name)),
    `does not apply to kdf "${kdf}"`,
  );
  if (storesSalt && !reads.includes('salt')) misconfigured(`The layout has a salt, which kdf "${kdf}" does not use`);
  if (storesSalt) refuseUnused(options, ['salt'], 'is in the layout too: leave one of them out');
  if ((kdf === 'pbkdf2' || kdf === 'scrypt') && !storesSalt && !options.salt) {
    misconfigured(`kdf "${kdf}" needs a salt, in the recipe or in the layout. For none, give salt ""`);
  }
  switch (kdf) {
    case 'none':
      return undefined;
    case 'pbkdf2':
      return { kdf, digest, iterations: iterations ?? misconfigured('kdf "pbkdf2" needs iterations') };
    case 'pbkdf1':
    case 'evp':
      return { kdf, digest, iterations: iterations ?? 1 };
    case 'hkdf':
      return { kdf, digest, iterations: 1, parameters: { info: info && toHex(info) } };
    case 'scrypt': {
      const { cost = 16_384, blockSize: r = 8, parallelization: p = 1 } = options;
      return { kdf, digest: 'sha256', iterations: cost, parameters: { r, p } };
    }
    default:
      return hashing(kdf);
  }
}

/** What is written in hex or base64 counts as a key, and not as a password that a person chose. */
function readSecret(options: CustomOptions): { secret: Uint8Array; isKey: boolean } {
  const { passwordEncoding } = options;
  const given = secretOf('custom', options);
  if (passwordEncoding !== 'hex' && passwordEncoding !== 'base64' && passwordEncoding !== 'literal') {
    return { secret: encodePassword({ password: given, passwordEncoding }) ?? given, isKey: Boolean(options.key) };
  }
  const secret = passwordEncoding === 'literal' ? fromLiteral(latin1(given)) : decodeSecret(passwordEncoding, given);
  if (!secret) {
    const wanted = passwordEncoding === 'literal' ? "bytes such as [1, 2, 3] or b'\\x01\\x02'" : passwordEncoding;
    throw invalidKey(`The recipe has passwordEncoding "${passwordEncoding}", but the secret is not ${wanted}`);
  }
  return { secret, isKey: true };
}

function checkIvSource(options: CustomOptions, description: CipherDescription, storesIv: boolean): void {
  const { name, ivSize } = description;
  const { iv, ivFrom, ivHash } = options;
  const sources = [storesIv && 'the layout', iv && 'iv', ivFrom && 'ivFrom'].filter(Boolean);
  if (!ivSize && sources.length > 0) misconfigured(`${name} takes no IV, but ${sources[0]} gives one`);
  if (sources.length > 1) misconfigured(`Both ${sources[0]} and ${sources[1]} give the IV: leave one of them out`);
  if (sources.length === 0 && needsIv(description)) {
    misconfigured(`${name} needs an IV: give iv or ivFrom, or a layout such as "iv + ciphertext"`);
  }
  if (ivHash && !iv && ivFrom !== 'key' && ivFrom !== 'password') {
    misconfigured('ivHash needs something to hash: an iv, or ivFrom "key" or "password"');
  }
}

/** Where the secret is the key as it stands, it decides the key's size among those that the cipher has. */
function keySizeOf(options: CustomOptions, description: CipherDescription, secret: Uint8Array, after: number): number {
  const { kdf = 'none', digest = 'sha256' } = options;
  const { name, keySize, keySizes } = description;
  const fitKey = options.fitKey || options.fillKey;
  if (READS[kdf])
    refuseUnused(options, ['fitKey', 'fillKey'], `does not apply to kdf "${kdf}", which gives a key of any size`);
  if (kdf === 'pbkdf1' && hashFormSize(digest) < keySize + after) {
    misconfigured(
      `kdf "pbkdf1" gives only the ${hashFormSize(digest)} bytes of one ${digest}, and ${keySize + after} are needed`,
    );
  }
  if (fitKey || READS[kdf]) return keySize;
  const needed = keySizes.map((size) => size + after);
  if (kdf === 'none') {
    if (needed.includes(secret.length)) return secret.length - after;
    const advice = needed.includes(latin1(secret).replace(/\r?\n$/, '').length)
      ? 'It ends in a line break: take that off'
      : 'If it is written in hex or base64, give that as passwordEncoding. If the program filled it with zeros or cut it, give fitKey';
    throw invalidKey(
      `This ${name} recipe takes a secret of ${listSizes(needed)} bytes, got ${secret.length}. ${advice}`,
    );
  }
  if (hashFormSize(kdf) >= keySize + after) return keySize;
  return misconfigured(
    `kdf "${kdf}" gives ${hashFormSize(kdf)} bytes, and ${keySize + after} are needed. Give keySize, or fitKey to fill it with zeros`,
  );
}

export function keyPlanOf(
  options: CustomOptions,
  description: CipherDescription,
  holds: (part: string) => boolean,
): KeyPlan & { readonly ivLength?: number } {
  const { ivFrom, ivHash, macKeyFrom, fillKey, hmac = 'sha256' } = options;
  const { secret, isKey } = readSecret(options);
  const derivation = derivationOf(options, holds('salt'));
  checkIvSource(options, description, holds('iv'));

  const { ivLength = ivHash ? undefined : options.iv?.length } = options;
  const ivSize = ivLength ?? description.ivSize;
  if (ivHash && hashFormSize(ivHash) < ivSize)
    misconfigured(`ivHash "${ivHash}" is too short for an IV of ${ivSize} bytes`);
  const toIv = (source: Uint8Array) => fitTo(ivHash ? hashAs(ivHash, source) : source, ivSize);
  const derivedIvSize = ivFrom === 'kdf' ? ivSize : 0;
  const macKeySize = macKeyFrom === 'kdf' ? (options.macKeySize ?? digestInfo(hmac).size) : 0;
  const keySize = keySizeOf(options, description, secret, derivedIvSize + macKeySize);
  const macKeyAt = keySize + derivedIvSize;

  function keysFrom(derived: Uint8Array): KeySet {
    const size = macKeyAt + macKeySize;
    const material = fillKey ? fillTo(derived, size, fillKey) : fitTo(derived, size);
    const key = material.slice(0, keySize);
    const sources = { key, password: secret };
    let iv: Uint8Array | undefined;
    if (ivFrom === 'kdf') iv = material.slice(keySize, macKeyAt);
    if (ivFrom === 'key' || ivFrom === 'password') iv = toIv(sources[ivFrom]);
    if (macKeyFrom === 'kdf') return { key, iv, macKey: material.slice(macKeyAt) };
    return { key, iv, macKey: macKeyFrom === 'password' ? secret : options.macKey };
  }

  const fixedIv = ivHash && options.iv ? toIv(options.iv) : options.iv;
  return {
    ...(isKey ? { key: secret } : { password: secret }),
    derivation,
    derivesFromKey: true,
    keySize: macKeyAt + macKeySize,
    derivesIv: ivFrom !== undefined,
    keysFrom,
    salt: options.salt,
    iv: ivFrom === 'zero' ? new Uint8Array(ivSize) : fixedIv,
    ivLength,
  };
}
