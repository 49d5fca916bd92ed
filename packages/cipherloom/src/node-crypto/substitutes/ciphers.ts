import crypto from 'node:crypto';
import type { TransformOptions } from 'node:stream';
import { evpBytesToKey } from '@cipherloom/digest';
import { asOldCipher } from '../names.ts';
import { secretBytes, toBytes } from './arguments.ts';
import { cipherStreamClass, isCipherStream } from './cipher-stream.ts';
import { Context } from './context.ts';
import { invalidIv, unknownCipher, wrongType } from './errors.ts';
import { oldCipher, sizesOf } from './old-ciphers.ts';

const Cipheriv = cipherStreamClass(Reflect.get(crypto, 'Cipheriv').prototype, true);
const Decipheriv = cipherStreamClass(Reflect.get(crypto, 'Decipheriv').prototype, false);

/** The types of the arguments have been checked by now. */
export function createOldCipher(
  encrypting: boolean,
  name: string,
  key: unknown,
  iv: unknown,
  options?: TransformOptions,
): object {
  const ivBytes = toBytes(iv ?? '', 'iv');
  const { description, createEngine } = oldCipher(name);
  if (ivBytes.length !== description.ivSize) throw invalidIv();
  const context = new Context(createEngine(secretBytes(key, options?.encoding)), description, encrypting, ivBytes);
  return new (encrypting ? Cipheriv : Decipheriv)(context, options);
}

interface PasswordCipherKind {
  readonly encrypting: boolean;
  /** Of `Cipher` or `Decipher`. */
  readonly prototype: object;
  createWithKey(name: string, key: Uint8Array, iv: Uint8Array, options?: TransformOptions): object;
}

/** What Node 22 removed: key and IV come from one unsalted pass of MD5 over the password. */
export function createFromPassword(
  { encrypting, prototype, createWithKey }: PasswordCipherKind,
  name: unknown,
  password: unknown,
  options?: TransformOptions,
): object {
  if (typeof name !== 'string') throw wrongType('cipher', 'of type string');
  const secret = toBytes(password, 'password');
  const old = crypto.getFips() ? undefined : asOldCipher(name);
  const info: Partial<crypto.CipherInfo> | undefined = old ? sizesOf(old) : crypto.getCipherInfo(name);
  if (!info) throw unknownCipher();
  const { keyLength = 0, ivLength = 0, mode = '' } = info;
  if (encrypting && ['ctr', 'gcm', 'ccm'].includes(mode)) {
    process.emitWarning(`Use Cipheriv for counter mode of ${name}`);
  }
  const derived = evpBytesToKey('md5', secret, '', { iterations: 1, length: keyLength + ivLength });
  try {
    const cipher = createWithKey(name, derived.subarray(0, keyLength), derived.subarray(keyLength), options);
    const ownPrototype = isCipherStream(cipher) && cipherStreamClass(prototype, encrypting).prototype;
    return Object.setPrototypeOf(cipher, ownPrototype || prototype);
  } finally {
    derived.fill(0);
  }
}
