// All of node:crypto, with what OpenSSL 3 retired and what Node removed.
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
import * as substitutes from './substitutes/index.ts';
import { wrapCiphers, wrapPasswordCiphers } from './wrappers/ciphers.ts';
import { wrapDigests } from './wrappers/digests.ts';
import { patchingResult, wrapKeys } from './wrappers/keys.ts';
import type { Host } from './wrappers/wrap.ts';

export * from 'node:crypto';

type NodeCrypto = typeof nodeCrypto;

/** Spelled out, since the types of newer Nodes no longer have it. */
interface CreateWithPassword<Ccm, Gcm, Other> {
  (algorithm: CipherCCMTypes, password: BinaryLike, options: CipherCCMOptions): Ccm;
  (algorithm: CipherGCMTypes, password: BinaryLike, options?: CipherGCMOptions): Gcm;
  (algorithm: string, password: BinaryLike, options?: TransformOptions): Other;
}

export type Cipher = ReturnType<NodeCrypto['createCipheriv']>;
export type Decipher = ReturnType<NodeCrypto['createDecipheriv']>;

interface Removed {
  createCipher: CreateWithPassword<CipherCCM, CipherGCM, Cipher>;
  createDecipher: CreateWithPassword<DecipherCCM, DecipherGCM, Decipher>;
}

type ClassOf<Instance> = new (algorithm: string, password: BinaryLike, options?: TransformOptions) => Instance;

const host: Host = { substitutes: () => substitutes };

const ours = {
  ...wrapCiphers(host),
  ...wrapPasswordCiphers(host),
  ...wrapDigests(host),
  ...wrapKeys(host),
  createSign: patchingResult(host, nodeCrypto.createSign, 'sign'),
  createVerify: patchingResult(host, nodeCrypto.createVerify, 'verify'),
};

/** For old data only: a password is cheap to guess, and every message under it has the same key and IV. */
export const createCipher: Removed['createCipher'] = ours.createCipher;
export const createDecipher: Removed['createDecipher'] = ours.createDecipher;
export const Cipher = ours.Cipher as unknown as ClassOf<Cipher>;
export const Decipher = ours.Decipher as unknown as ClassOf<Decipher>;
export const createCipheriv: NodeCrypto['createCipheriv'] = ours.createCipheriv;
export const createDecipheriv: NodeCrypto['createDecipheriv'] = ours.createDecipheriv;
export const getCiphers: NodeCrypto['getCiphers'] = ours.getCiphers;

export const createHash: NodeCrypto['createHash'] = ours.createHash;
export const createHmac: NodeCrypto['createHmac'] = ours.createHmac;
export const getHashes: NodeCrypto['getHashes'] = ours.getHashes;
export const hash: NodeCrypto['hash'] = ours.hash;
export const pbkdf2: NodeCrypto['pbkdf2'] = ours.pbkdf2;
export const pbkdf2Sync: NodeCrypto['pbkdf2Sync'] = ours.pbkdf2Sync;

export const createPrivateKey: NodeCrypto['createPrivateKey'] = ours.createPrivateKey;
export const createPublicKey: NodeCrypto['createPublicKey'] = ours.createPublicKey;
export const createSign: NodeCrypto['createSign'] = ours.createSign;
export const createVerify: NodeCrypto['createVerify'] = ours.createVerify;
export const privateDecrypt: NodeCrypto['privateDecrypt'] = ours.privateDecrypt;
export const privateEncrypt: NodeCrypto['privateEncrypt'] = ours.privateEncrypt;
export const publicDecrypt: NodeCrypto['publicDecrypt'] = ours.publicDecrypt;
export const publicEncrypt: NodeCrypto['publicEncrypt'] = ours.publicEncrypt;
export const sign: NodeCrypto['sign'] = ours.sign;
export const verify: NodeCrypto['verify'] = ours.verify;

// Descriptors, since reading some of Node's properties prints a deprecation warning.
const crypto: NodeCrypto & Removed = Object.create(Object.prototype, {
  ...Object.getOwnPropertyDescriptors(nodeCrypto),
  ...Object.getOwnPropertyDescriptors(ours),
});

export default crypto;
