// Node's own object wherever Node can make one, so that all that works today goes on working exactly as it does.
import crypto from 'node:crypto';
import type { TransformOptions } from 'node:stream';
import { isCryptoKey, isKeyObject } from 'node:util/types';
import { evpBytesToKey } from '@cipherloom/digest';
import { toBytes } from './arguments.ts';
import { Cipheriv, Decipheriv } from './cipher-stream.ts';
import { Context } from './context.ts';
import { invalidIv, unknownCipher, wrongType } from './errors.ts';
import { isOldCipher, oldCipherNames, openOldCipher, sizesOf } from './old-ciphers.ts';

type Arguments = [name: string, key: crypto.CipherKey, iv: crypto.BinaryLike | null, options?: TransformOptions];

/** The second is from builds of Node whose OpenSSL does not even know the name. */
const MISSING_CIPHER = ['ERR_OSSL_EVP_UNSUPPORTED', 'ERR_CRYPTO_UNKNOWN_CIPHER'];

const serves = (name: string): boolean => !crypto.getFips() && isOldCipher(name);

function keyBytes(key: unknown, encoding?: string | null): Uint8Array {
  if (isCryptoKey(key)) return crypto.KeyObject.from(key).export();
  return isKeyObject(key) ? key.export() : toBytes(key, 'key', encoding ?? undefined);
}

/** Node has checked the types of the arguments by now. */
function createOld(encrypting: boolean, ...[name, key, iv, options]: Arguments): Cipheriv | Decipheriv {
  const ivBytes = toBytes(iv ?? '', 'iv');
  if (ivBytes.length !== sizesOf(name).ivLength) throw invalidIv();
  const cipher = openOldCipher(name, keyBytes(key, options?.encoding));
  const context = new Context(cipher, encrypting, ivBytes.length > 0 ? ivBytes : undefined);
  return new (encrypting ? Cipheriv : Decipheriv)(context, options);
}

export function createWithKey(encrypting: boolean, ...args: Arguments): unknown {
  try {
    return (encrypting ? crypto.createCipheriv : crypto.createDecipheriv)(...args);
  } catch (error) {
    if (!MISSING_CIPHER.includes((error as NodeJS.ErrnoException).code ?? '') || !serves(args[0])) throw error;
    return createOld(encrypting, ...args);
  }
}

/** What Node 22 removed: key and IV come from one unsalted pass of MD5 over the password. */
export function createWithPassword(
  encrypting: boolean,
  name: string,
  password: crypto.BinaryLike,
  options?: TransformOptions,
): unknown {
  if (typeof name !== 'string') throw wrongType('cipher', 'of type string');
  const secret = toBytes(password, 'password');
  const info: Partial<crypto.CipherInfo> | undefined = serves(name) ? sizesOf(name) : crypto.getCipherInfo(name);
  if (!info) throw unknownCipher();
  const { keyLength = 0, ivLength = 0, mode = '' } = info;
  if (encrypting && ['ctr', 'gcm', 'ccm'].includes(mode))
    process.emitWarning(`Use Cipheriv for counter mode of ${name}`);
  const derived = evpBytesToKey('md5', secret, '', { iterations: 1, length: keyLength + ivLength });
  try {
    return createWithKey(encrypting, name, derived.subarray(0, keyLength), derived.subarray(keyLength), options);
  } finally {
    derived.fill(0);
  }
}

export function getCiphers(): string[] {
  return [...new Set([...crypto.getCiphers(), ...oldCipherNames().filter(serves)])].sort();
}
