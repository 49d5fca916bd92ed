import { type Policy, requireLegacy } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import type { Data } from '@cipherloom/digest';
import { toBytes } from '../bytes.ts';
import { checkChoice, fail } from '../errors.ts';
import type { KeyData } from '../key-data.ts';
import { writeEncryptedPem } from './dek-info.ts';
import { encryptPkcs8 } from './encrypted-pkcs8.ts';
import { KEY_CIPHERS, type KeyCipher, type Locking } from './key-cipher.ts';
import { writePem } from './pem.ts';
import { writeBarePublic, writePkcs8, writeSpki, writeTraditional } from './structures.ts';

export type DerFormat = 'spki' | 'pkcs8' | 'pkcs1-public' | 'pkcs1-private' | 'dsa-private';

export interface ExportOptions {
  /** Default: pem, as text. DER comes as bytes. */
  readonly encoding?: 'pem' | 'der';
  /** Encrypts a private key. */
  readonly passphrase?: Data;
  /** Default: aes-256-cbc. */
  readonly cipher?: KeyCipher;
}

const FORMATS: Readonly<Record<DerFormat, { label: string; write(key: KeyData): Uint8Array }>> = {
  spki: { label: 'PUBLIC KEY', write: writeSpki },
  pkcs8: { label: 'PRIVATE KEY', write: writePkcs8 },
  'pkcs1-public': { label: 'RSA PUBLIC KEY', write: writeBarePublic },
  'pkcs1-private': { label: 'RSA PRIVATE KEY', write: writeTraditional },
  'dsa-private': { label: 'DSA PRIVATE KEY', write: writeTraditional },
};

export const isPrivateFormat = (format: DerFormat): boolean => FORMATS[format].label.endsWith('PRIVATE KEY');

function toLocking(format: DerFormat, options: ExportOptions, policy: Policy): Locking | undefined {
  if (options.passphrase === undefined) {
    if (options.cipher !== undefined) fail('INVALID_CONFIG', 'A cipher was given without a passphrase');
    return undefined;
  }
  if (!isPrivateFormat(format)) fail('INVALID_CONFIG', `${format} holds only the public key and takes no passphrase`);
  const passphrase = toBytes(options.passphrase, 'The passphrase');
  if (passphrase.length === 0) fail('INVALID_CONFIG', 'The passphrase is empty: leave it out to write a plain key');
  const cipher = checkChoice(options.cipher ?? 'aes-256-cbc', KEY_CIPHERS, 'key cipher');
  if (cipher.startsWith('des')) requireLegacy(policy, `${cipher} is weak`, 'aes-256-cbc');
  return { passphrase, cipher, policy };
}

export function writeKey(key: KeyData, format: DerFormat, options: ExportOptions, policy: Policy): string | Uint8Array {
  checkKeys(options, ['encoding', 'passphrase', 'cipher'], 'the export options');
  const asDer = checkChoice(options.encoding ?? 'pem', ['pem', 'der'], 'encoding') === 'der';
  const locking = toLocking(format, options, policy);
  const { label, write } = FORMATS[format];
  const plain = write(key);
  if (!locking) return asDer ? plain : writePem(label, plain);
  if (format === 'pkcs8') {
    const encrypted = encryptPkcs8(plain, locking);
    return asDer ? encrypted : writePem(`ENCRYPTED ${label}`, encrypted);
  }
  if (asDer) fail('INVALID_CONFIG', `${format} can be encrypted only as PEM: use pkcs8 for encrypted DER`);
  return writeEncryptedPem(label, plain, locking);
}
