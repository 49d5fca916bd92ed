import crypto from 'node:crypto';
import { codeOf, type Host, mayAdd, type NodeFunction, standIn, type Wrappers } from './wrap.ts';

/** Which argument of each function may be a private key with its passphrase. */
const KEY_AT = {
  createPrivateKey: 0,
  createPublicKey: 0,
  privateDecrypt: 0,
  privateEncrypt: 0,
  publicDecrypt: 0,
  publicEncrypt: 0,
  sign: 2,
  verify: 2,
} as const;

const isPkcs1 = (key?: { padding?: number }): boolean => key?.padding === crypto.constants.RSA_PKCS1_PADDING;

/** Makes the call, and again with the key decrypted if that is what OpenSSL could not do. */
function callUnlocking(host: Host, wrapper: NodeFunction, call: NodeFunction, args: unknown[], keyAt: number): unknown {
  try {
    return call(...args);
  } catch (error) {
    const key = args[keyAt] as { passphrase?: unknown } | undefined;
    if (key?.passphrase == null || !/^ERR_OSSL_.*UNSUPPORTED/.test(codeOf(error)) || !mayAdd()) throw error;
    const unlocked = host.substitutes().unlockKey(key);
    if (!unlocked) throw error;
    host.report?.('a key encrypted with an old cipher', wrapper);
    args[keyAt] = unlocked;
    return call(...args);
  }
}

const acceptingOldKeys = (host: Host, original: NodeFunction, keyAt: number): NodeFunction =>
  standIn(original, function wrapper(...args) {
    return callUnlocking(host, wrapper, original.bind(this), args, keyAt);
  });

function wrapPrivateDecrypt(host: Host): NodeFunction {
  const original: NodeFunction = crypto.privateDecrypt;

  function decrypt(key: { padding?: number }, ciphertext: unknown): unknown {
    try {
      return original(key, ciphertext);
    } catch (error) {
      // Node refuses v1.5 padding where its OpenSSL lacks implicit rejection.
      const refused = codeOf(error) === 'ERR_INVALID_ARG_VALUE' && `${error}`.includes('RSA_PKCS1_PADDING');
      if (!refused || !isPkcs1(key) || !mayAdd()) throw error;
      return host.substitutes().decryptPkcs1(key, ciphertext);
    }
  }

  return standIn(original, function wrapper(...args) {
    if (isPkcs1(args[0])) host.report?.('RSA PKCS#1 v1.5 decryption', wrapper);
    return callUnlocking(host, wrapper, decrypt, args, KEY_AT.privateDecrypt);
  });
}

/** An object of `createSign` or `createVerify`, or the prototype of them all, made to accept the old keys. */
export function patchMethod<Target extends object>(host: Host, target: Target, method: 'sign' | 'verify'): Target {
  const value = acceptingOldKeys(host, Reflect.get(target, method) as NodeFunction, 0);
  return Object.defineProperty(target, method, { value, writable: true, configurable: true });
}

/** `createSign` or `createVerify` for the drop-in, which must leave Node's prototypes alone. */
export const patchingResult = (host: Host, create: NodeFunction, method: 'sign' | 'verify'): NodeFunction =>
  standIn(create, function wrapper(...args) {
    return patchMethod(host, create(...args), method);
  });

export function wrapKeys(host: Host): Wrappers<keyof typeof KEY_AT> {
  const entries = Object.entries(KEY_AT).map(([name, at]) => [
    name,
    acceptingOldKeys(host, Reflect.get(crypto, name), at),
  ]);
  return { ...Object.fromEntries(entries), privateDecrypt: wrapPrivateDecrypt(host) };
}
