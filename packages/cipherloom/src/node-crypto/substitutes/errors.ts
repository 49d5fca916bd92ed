// Node's errors, not ours: programs written for Node match on these classes, codes and messages.
import { createCipheriv } from 'node:crypto';

const coded = (error: Error, code: string): Error => Object.assign(error, { code });

export const invalidState = (operation?: string): Error =>
  coded(new Error(`Invalid state${operation ? ` for operation ${operation}` : ''}`), 'ERR_CRYPTO_INVALID_STATE');

export const invalidKeyLength = (): Error => coded(new RangeError('Invalid key length'), 'ERR_CRYPTO_INVALID_KEYLEN');

export const invalidIv = (): Error => coded(new TypeError('Invalid initialization vector'), 'ERR_CRYPTO_INVALID_IV');

export const unknownCipher = (): Error => coded(new Error('Unknown cipher'), 'ERR_CRYPTO_UNKNOWN_CIPHER');

export const unknownEncoding = (name: string): Error =>
  coded(new TypeError(`Unknown encoding: ${name}`), 'ERR_UNKNOWN_ENCODING');

/** This error differs between versions of Node, so one of Node's own ciphers is made to throw it. */
export function changedEncoding(from: BufferEncoding, to: BufferEncoding): Error {
  try {
    const cipher = createCipheriv('aes-128-ecb', new Uint8Array(16), null);
    for (const encoding of [from, to]) cipher.update('', 'utf8', encoding);
  } catch (error) {
    return error as Error;
  }
  return new Error('Cannot change encoding');
}

export const oddHex = (length: number): Error =>
  coded(new TypeError(`The argument 'encoding' is invalid for data of length ${length}`), 'ERR_INVALID_ARG_VALUE');

/** Unlike Node's, it does not show the value, which may be a secret. */
export const wrongType = (name: string, wanted: string): Error =>
  coded(new TypeError(`The "${name}" argument must be ${wanted}`), 'ERR_INVALID_ARG_TYPE');

function openSslError(number: string, reason: string): Error {
  const library = 'Provider routines';
  const error = Object.assign(new Error(`error:${number}:${library}::${reason}`), { library, reason });
  return coded(error, `ERR_OSSL_${reason.toUpperCase().replaceAll(' ', '_')}`);
}

export const badDecrypt = (): Error => openSslError('1C800064', 'bad decrypt');

export const wrongFinalBlock = (): Error => openSslError('1C80006B', 'wrong final block length');

export const hashFinalized = (): Error => coded(new Error('Digest already called'), 'ERR_CRYPTO_HASH_FINALIZED');

export const notExtendable = (): Error =>
  coded(new Error('Not XOF or invalid length'), 'ERR_OSSL_EVP_NOT_XOF_OR_INVALID_LENGTH');

export const invalidValue = (name: string): Error =>
  coded(new TypeError(`The argument '${name}' is invalid`), 'ERR_INVALID_ARG_VALUE');

export const outOfRange = (name: string, min: number): Error =>
  coded(
    new RangeError(`The value of "${name}" is out of range. It must be an integer >= ${min} && <= ${2 ** 31 - 1}`),
    'ERR_OUT_OF_RANGE',
  );

export const notSecretKey = (type: string): Error =>
  coded(new TypeError(`Invalid key object type ${type}, expected secret.`), 'ERR_CRYPTO_INVALID_KEY_OBJECT_TYPE');
