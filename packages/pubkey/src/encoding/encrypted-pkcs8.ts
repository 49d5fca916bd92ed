// PKCS#8's EncryptedPrivateKeyInfo (RFC 8018). Node would run any iteration count it read, and writes only 2048.
import type { Registry } from '@cipherloom/core';
import { randomBytes } from '@cipherloom/core/bytes';
import { pbkdf1, pbkdf2, scrypt } from '@cipherloom/digest';
import { fail } from '../errors.ts';
import { refuseUnderFips } from '../policy.ts';
import * as der from './der.ts';
import {
  CIPHER_OIDS,
  type CipherSetup,
  decryptKey,
  KEY_CIPHERS,
  keyCiphers,
  type Locking,
  requirePassphrase,
  runCipher,
  type Unlocking,
} from './key-cipher.ts';
import { pkcs12Kdf } from './pkcs12-kdf.ts';

const WRITTEN_ITERATIONS = 600_000;
/** scrypt hashes its salt 4·r·p times, whatever N is. So a salt has a limit, and a smaller N is no cheaper. */
const MAX_SALT_SIZE = 1024;
const CHEAPEST_N = 1024n;

const PBES2 = '1.2.840.113549.1.5.13';
const PBKDF2 = '1.2.840.113549.1.5.12';
const SCRYPT = '1.3.6.1.4.1.11591.4.11';
const HMAC_SHA256 = '1.2.840.113549.2.9';
const HMACS: Readonly<Record<string, string>> = {
  '1.2.840.113549.2.7': 'sha1',
  '1.2.840.113549.2.8': 'sha224',
  [HMAC_SHA256]: 'sha256',
  '1.2.840.113549.2.10': 'sha384',
  '1.2.840.113549.2.11': 'sha512',
};

/** Schemes that fix their cipher. Those with a digest use PBKDF1, and the rest PKCS#12's derivation. */
const OLD_SCHEMES: Readonly<Record<string, { cipher: string; keySize: number; digest?: string }>> = {
  '1.2.840.113549.1.5.3': { cipher: 'des-cbc', keySize: 8, digest: 'md5' },
  '1.2.840.113549.1.5.6': { cipher: 'rc2-64-cbc', keySize: 8, digest: 'md5' },
  '1.2.840.113549.1.5.10': { cipher: 'des-cbc', keySize: 8, digest: 'sha1' },
  '1.2.840.113549.1.5.11': { cipher: 'rc2-64-cbc', keySize: 8, digest: 'sha1' },
  '1.2.840.113549.1.12.1.1': { cipher: 'rc4', keySize: 16 },
  '1.2.840.113549.1.12.1.2': { cipher: 'rc4-40', keySize: 5 },
  '1.2.840.113549.1.12.1.3': { cipher: 'des-ede3-cbc', keySize: 24 },
  '1.2.840.113549.1.12.1.4': { cipher: 'des-ede-cbc', keySize: 16 },
  '1.2.840.113549.1.12.1.5': { cipher: 'rc2-cbc', keySize: 16 },
  '1.2.840.113549.1.12.1.6': { cipher: 'rc2-40-cbc', keySize: 5 },
};

/** Ciphers of PBES2 that keys are read with but never written with. */
const OLD_CIPHERS: Readonly<Record<string, string>> = {
  '1.2.410.200004.1.4': 'seed-cbc',
  '1.2.840.113533.7.66.10': 'cast5-cbc',
  '1.3.6.1.4.1.188.7.1.1.2': 'idea-cbc',
  '1.3.6.1.4.1.3029.1.2': 'bf-cbc',
};

const RC2 = '1.2.840.113549.3.2';
/** RC2's parameters give its effective key size as a "version". */
const RC2_VERSIONS: Readonly<Record<string, string>> = { 58: 'rc2-cbc', 120: 'rc2-64-cbc', 160: 'rc2-40-cbc' };

const unsupported = (oid: string): never =>
  fail(
    'UNSUPPORTED',
    `The key is encrypted with algorithm ${oid}, which is not supported: convert it with openssl pkcs8`,
  );

function checkCost(cost: bigint, { maxIterations }: Unlocking): number {
  if (cost === 0n) der.malformed();
  if (cost <= maxIterations) return Number(cost);
  const asked = cost > Number.MAX_SAFE_INTEGER ? 'over 2^53' : cost;
  return fail('LIMIT', `Unlocking this key takes ${asked} iterations; maxIterations allows ${maxIterations}`);
}

function saltOf(element: der.Element | undefined): Uint8Array {
  const salt = der.contentOf(element, der.OCTET_STRING);
  if (salt.length <= MAX_SALT_SIZE) return salt;
  return fail('LIMIT', `The salt of this key has ${salt.length} bytes; the limit is ${MAX_SALT_SIZE}`);
}

function deriveKey(kdf: der.Element | undefined, length: number, unlocking: Unlocking): Uint8Array {
  const { oid, parameters } = der.algorithmOf(kdf);
  if (oid !== PBKDF2 && oid !== SCRYPT) unsupported(oid);
  const [saltField, cost, ...rest] = der.itemsOf(parameters);
  const salt = saltOf(saltField);
  if (oid === SCRYPT) {
    refuseUnderFips(unlocking.policy, 'scrypt');
    const [N, r, p] = [cost, rest[0], rest[1]].map(der.integerOf);
    checkCost((N > CHEAPEST_N ? N : CHEAPEST_N) * r * p, unlocking);
    if (N < 2n || N & (N - 1n) || N >> (16n * r)) der.malformed();
    return scrypt(requirePassphrase(unlocking), salt, { N: Number(N), r: Number(r), p: Number(p), length });
  }
  const iterations = checkCost(der.integerOf(cost), unlocking);
  const hmac = rest.find(({ tag }) => tag === der.SEQUENCE);
  const hmacOid = hmac && der.algorithmOf(hmac).oid;
  const digest = hmacOid ? (HMACS[hmacOid] ?? unsupported(hmacOid)) : 'sha1';
  return pbkdf2(digest, requirePassphrase(unlocking), salt, { iterations, length });
}

function cipherOf(encryption: der.Element | undefined): { cipher: string; ivField?: der.Element } {
  const { oid, parameters } = der.algorithmOf(encryption);
  if (oid === RC2) {
    const [version, ivField] = der.itemsOf(parameters);
    return { cipher: RC2_VERSIONS[`${der.integerOf(version)}`] ?? unsupported(oid), ivField };
  }
  const cipher = KEY_CIPHERS.find((name) => CIPHER_OIDS[name] === oid) ?? OLD_CIPHERS[oid] ?? unsupported(oid);
  return { cipher, ivField: parameters };
}

function setUpPbes2([kdf, encryption]: der.Element[], ciphers: Registry, unlocking: Unlocking): CipherSetup {
  const { cipher, ivField } = cipherOf(encryption);
  const { keySize, ivSize } = ciphers.describe(cipher);
  const iv = der.contentOf(ivField, der.OCTET_STRING);
  if (iv.length !== ivSize) der.malformed();
  return { cipher, iv, key: deriveKey(kdf, keySize, unlocking) };
}

function setUpOldScheme(oid: string, [saltField, cost]: der.Element[], unlocking: Unlocking): CipherSetup {
  const { cipher, keySize, digest } = OLD_SCHEMES[oid] ?? unsupported(oid);
  refuseUnderFips(unlocking.policy, 'a key whose passphrase does not go through PBKDF2');
  const salt = saltOf(saltField);
  const iterations = checkCost(der.integerOf(cost), unlocking);
  const passphrase = requirePassphrase(unlocking);
  if (digest) {
    const derived = pbkdf1(digest, passphrase, salt, { iterations, length: 16 });
    return { cipher, key: derived.subarray(0, 8), iv: derived.subarray(8) };
  }
  const key = pkcs12Kdf('key', passphrase, salt, { iterations, length: keySize });
  if (cipher.startsWith('rc4')) return { cipher, key };
  return { cipher, key, iv: pkcs12Kdf('iv', passphrase, salt, { iterations, length: 8 }) };
}

export function decryptPkcs8([scheme, data]: der.Element[], unlocking: Unlocking): Uint8Array {
  const { oid, parameters } = der.algorithmOf(scheme);
  const fields = der.itemsOf(parameters);
  const ciphers = keyCiphers(unlocking.policy);
  const setup = oid === PBES2 ? setUpPbes2(fields, ciphers, unlocking) : setUpOldScheme(oid, fields, unlocking);
  return decryptKey(ciphers, setup, data.content);
}

export function encryptPkcs8(plain: Uint8Array, { passphrase, cipher, policy }: Locking): Uint8Array {
  const ciphers = keyCiphers(policy);
  const { keySize, ivSize } = ciphers.describe(cipher);
  const salt = randomBytes(16);
  const iv = randomBytes(ivSize);
  const key = pbkdf2('sha256', passphrase, salt, { iterations: WRITTEN_ITERATIONS, length: keySize });
  const octets = (bytes: Uint8Array): Uint8Array => der.encode(der.OCTET_STRING, bytes);
  const kdf = der.sequence(octets(salt), der.integer(BigInt(WRITTEN_ITERATIONS)), der.algorithm(HMAC_SHA256));
  const scheme = der.sequence(der.algorithm(PBKDF2, kdf), der.algorithm(CIPHER_OIDS[cipher], octets(iv)));
  return der.sequence(der.algorithm(PBES2, scheme), octets(runCipher(ciphers, 'encrypt', { cipher, key, iv }, plain)));
}
