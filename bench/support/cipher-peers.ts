// The npm packages that offer the same ciphers. Each gets its input in its own format, outside the timed call.
import { createRequire } from 'node:module';
import * as noble from '@noble/ciphers/aes.js';
import { Blowfish } from 'egoroof-blowfish';
import { KISA_SEED_CBC } from 'kisa-seed';
import forge from 'node-forge';
import { sm4 } from 'sm-crypto-v2';
import * as twofish from 'twofish-ts';

export interface Job {
  readonly key: Uint8Array;
  /** Absent in ECB and for a stream cipher. */
  readonly iv?: Uint8Array;
  readonly data: Uint8Array;
}

/** Returns the call to time. What that returns converts the result, which may end in a block of padding, to bytes. */
export type Peer = (job: Job) => () => () => ArrayLike<number>;

// These ship no types.
const require = createRequire(import.meta.url);
const CryptoJS = require('crypto-js');
const desJs = require('des.js');
const RijndaelJs = require('rijndael-js');
const xteaJs = require('xtea');

const binary = (bytes: Uint8Array): string => Buffer.from(bytes).toString('latin1');

function timed<Result>(call: () => Result, toBytes: (result: Result) => ArrayLike<number>): ReturnType<Peer> {
  return () => {
    const result = call();
    return () => toBytes(result);
  };
}

const timedBytes = (call: () => ArrayLike<number>): ReturnType<Peer> => timed(call, (bytes) => bytes);

const fromForge = (output: forge.util.ByteBuffer): Uint8Array => Buffer.from(output.getBytes(), 'latin1');

export const forgeCipher =
  (algorithm: forge.cipher.Algorithm): Peer =>
  ({ key, iv, data }) => {
    const cipher = forge.cipher.createCipher(algorithm, binary(key));
    const input = binary(data);
    return timed(() => {
      cipher.start({ iv: iv && binary(iv) });
      cipher.update(forge.util.createBuffer(input));
      cipher.finish();
      return cipher.output;
    }, fromForge);
  };

export const forgeRc2: Peer = ({ key, iv, data }) => {
  const input = binary(data);
  return timed(() => {
    const cipher = forge.rc2.createEncryptionCipher(binary(key), 8 * key.length);
    cipher.start(iv ? binary(iv) : null);
    cipher.update(forge.util.createBuffer(input));
    cipher.finish();
    return cipher.output;
  }, fromForge);
};

export const cryptoJs =
  (algorithm: string): Peer =>
  ({ key, iv, data }) => {
    const [keyWords, ivWords, input] = [key, iv, data].map((bytes) => bytes && CryptoJS.lib.WordArray.create(bytes));
    return timed(
      () => CryptoJS[algorithm].encrypt(input, keyWords, { iv: ivWords }).ciphertext,
      (words) => Buffer.from(words.toString(), 'hex'),
    );
  };

export const desJsCbc =
  (algorithm: 'DES' | 'EDE'): Peer =>
  ({ key, iv, data }) => {
    const Cbc = desJs.CBC.instantiate(desJs[algorithm]);
    return timedBytes(() => Cbc.create({ type: 'encrypt', key, iv }).update(data));
  };

export const egoroofCbc: Peer = ({ key, iv, data }) => {
  const cipher = new Blowfish(key, Blowfish.MODE.CBC, Blowfish.PADDING.NULL);
  if (iv) cipher.setIv(iv);
  return timedBytes(() => cipher.encode(data));
};

export const nobleAes: Peer = ({ key, iv, data }) =>
  timedBytes(() => (iv ? noble.cbc(key, iv) : noble.ecb(key)).encrypt(data));

export const twofishEcb: Peer = ({ key, data }) => {
  const session = twofish.makeSession(key);
  return timedBytes(() => {
    const output = new Uint8Array(data.length);
    for (let at = 0; at < data.length; at += 16) twofish.encrypt(data, at, output, at, session);
    return output;
  });
};

export const smCryptoEcb: Peer = ({ key, data }) =>
  timedBytes(() => sm4.encrypt(data, key, { padding: 'none', output: 'array' }));

export const kisaSeedCbc: Peer = ({ key, iv = new Uint8Array(16), data }) =>
  timedBytes(() => KISA_SEED_CBC.SEED_CBC_Encrypt(key, iv, data, 0, data.length));

export const xteaEcb: Peer = ({ key, data }) => {
  const [input, keyBuffer] = [data, key].map((bytes) => Buffer.from(bytes));
  return timedBytes(() => xteaJs.encrypt(input, keyBuffer, 'ecb', undefined, true));
};

export const rijndaelEcb =
  (blockBits: number): Peer =>
  ({ key, data }) => {
    const cipher = new RijndaelJs(key, 'ecb');
    return timedBytes(() => cipher.encrypt(data, blockBits));
  };
