import crypto from 'node:crypto';
import { asOldCipher, OLD_CIPHERS } from '../names.ts';
import { codeOf, type Host, listingAlso, mayAdd, type NodeFunction, standIn, type Wrappers } from './wrap.ts';

/** The second is from builds of Node whose OpenSSL does not even know the name. */
const MISSING_CIPHER = ['ERR_OSSL_EVP_UNSUPPORTED', 'ERR_CRYPTO_UNKNOWN_CIPHER'];

const isPlain = (value: unknown): boolean => typeof value === 'string' || ArrayBuffer.isView(value);

function withKey(host: Host, encrypting: boolean, original: NodeFunction): NodeFunction {
  // Being refused takes longer than encrypting a short message, so Node is asked again only to check odd arguments.
  const refused = new Set<string>();
  return standIn(original, function wrapper(name, key, iv, options) {
    const old = asOldCipher(name);
    if (!old || !mayAdd()) return original(name, key, iv, options);
    host.report?.(old, wrapper);
    if (!(refused.has(old) && isPlain(key) && (iv === null || isPlain(iv)) && options === undefined)) {
      try {
        return original(name, key, iv, options);
      } catch (error) {
        if (!MISSING_CIPHER.includes(codeOf(error))) throw error;
        refused.add(old);
      }
    }
    return host.substitutes().createOldCipher(encrypting, old, key, iv, options);
  });
}

export function reportPassword({ report }: Host, called: string, cipher: unknown, wrapper: NodeFunction): void {
  report?.(`${called}, a key from unsalted MD5`, wrapper);
  const old = asOldCipher(cipher);
  if (old) report?.(old, wrapper);
}

/** `createCipher` or `createDecipher`, and the class of their results. */
function withPassword(host: Host, className: 'Cipher' | 'Decipher'): [NodeFunction, NodeFunction] {
  const encrypting = className === 'Cipher';
  const createWithKey = withKey({ substitutes: host.substitutes }, encrypting, crypto[`create${className}iv`]);

  function create(caller: NodeFunction, ...[name, password, options]: Parameters<NodeFunction>): unknown {
    reportPassword(host, `create${className}`, name, caller);
    const made = { encrypting, createWithKey, prototype: Class.prototype };
    return host.substitutes().createFromPassword(made, name, password, options);
  }

  function wrapper(...args: unknown[]): unknown {
    return create(wrapper, ...args);
  }

  // Like Node 20's class, it can be called with or without `new`.
  function Restored(...args: unknown[]): unknown {
    return create(Restored, ...args);
  }
  Object.defineProperty(Restored, 'name', { value: className });
  Object.setPrototypeOf(Restored.prototype, Reflect.get(crypto, `${className}iv`).prototype);
  const Class = (crypto[className] ?? Restored) as unknown as NodeFunction;

  return [Object.defineProperty(wrapper, 'name', { value: `create${className}` }), Class];
}

export function wrapPasswordCiphers(host: Host): Wrappers<`${'create' | ''}${'Cipher' | 'Decipher'}`> {
  const [createCipher, Cipher] = withPassword(host, 'Cipher');
  const [createDecipher, Decipher] = withPassword(host, 'Decipher');
  return { createCipher, createDecipher, Cipher, Decipher };
}

export const wrapCiphers = (host: Host): Wrappers<'createCipheriv' | 'createDecipheriv' | 'getCiphers'> => ({
  createCipheriv: withKey(host, true, crypto.createCipheriv),
  createDecipheriv: withKey(host, false, crypto.createDecipheriv),
  getCiphers: listingAlso(crypto.getCiphers, OLD_CIPHERS),
});
