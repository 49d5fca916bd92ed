// All of node:crypto, with the ciphers that OpenSSL 3 retired and the two functions that Node 22 removed.
import nodeCrypto, {
  type BinaryLike,
  type CipherCCM,
  type CipherCCMOptions,
  type CipherCCMTypes,
  type CipherGCM,
  type CipherGCMOptions,
  type CipherGCMTypes,
  type DecipherCCM,
  type DecipherGCM,
} from 'node:crypto';
import type { TransformOptions } from 'node:stream';
import { createWithKey, createWithPassword, getCiphers } from './create.ts';

export * from 'node:crypto';
export { getCiphers };

type NodeCrypto = typeof nodeCrypto;

/** Spelled out, since the types of newer Nodes no longer have it. */
interface CreateWithPassword<Ccm, Gcm, Other> {
  (algorithm: CipherCCMTypes, password: BinaryLike, options: CipherCCMOptions): Ccm;
  (algorithm: CipherGCMTypes, password: BinaryLike, options?: CipherGCMOptions): Gcm;
  (algorithm: string, password: BinaryLike, options?: TransformOptions): Other;
}

type CreateCipher = CreateWithPassword<CipherCCM, CipherGCM, ReturnType<NodeCrypto['createCipheriv']>>;
type CreateDecipher = CreateWithPassword<DecipherCCM, DecipherGCM, ReturnType<NodeCrypto['createDecipheriv']>>;

export const createCipheriv = createWithKey.bind(undefined, true) as NodeCrypto['createCipheriv'];
export const createDecipheriv = createWithKey.bind(undefined, false) as NodeCrypto['createDecipheriv'];
/** For old data only: a password is cheap to guess, and every message under it has the same key and IV. */
export const createCipher = createWithPassword.bind(undefined, true) as CreateCipher;
export const createDecipher = createWithPassword.bind(undefined, false) as CreateDecipher;

const ours = { createCipheriv, createDecipheriv, createCipher, createDecipher, getCiphers };

// Descriptors, since reading some of Node's properties prints a deprecation warning.
const crypto: NodeCrypto & { createCipher: CreateCipher; createDecipher: CreateDecipher } = Object.create(
  Object.prototype,
  { ...Object.getOwnPropertyDescriptors(nodeCrypto), ...Object.getOwnPropertyDescriptors(ours) },
);

export default crypto;
