import crypto from 'node:crypto';
import { asBuffer, asKeyObject, toBytes } from './arguments.ts';
import { badDecrypt } from './errors.ts';
import loadPubkey from './pubkey-loader.cjs';

interface KeyArgument {
  readonly key?: unknown;
  readonly passphrase?: unknown;
  readonly encoding?: string;
  readonly padding?: number;
}

/** The same argument with its key decrypted, or undefined if the key is not one that we can decrypt either. */
export function unlockKey(argument: KeyArgument): object | undefined {
  const { key, passphrase, encoding } = argument;
  if (asKeyObject(key)) return undefined;
  try {
    const pem = loadPubkey().decryptKeyFile(toBytes(key, 'key', encoding), toBytes(passphrase, 'passphrase', encoding));
    return pem && { ...argument, key: asBuffer(pem), format: 'pem', type: undefined, passphrase: undefined };
  } catch (error) {
    const { code } = error as { code?: string };
    if (code === 'DECRYPTION_FAILED') throw badDecrypt();
    if (code === 'UNSUPPORTED' || code === 'INVALID_KEY') return undefined;
    throw error;
  }
}

export function decryptPkcs1(argument: KeyArgument, ciphertext: unknown): Buffer {
  const key = asKeyObject(argument.key) ?? crypto.createPrivateKey(argument as crypto.PrivateKeyInput);
  return asBuffer(loadPubkey().decryptPkcs1(key, toBytes(ciphertext, 'buffer', argument.encoding)));
}
