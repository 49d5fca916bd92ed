// OpenSSL's traditional PEM encryption: a DEK-Info header, and a key from one round of MD5.
import { type CipherDescription, CipherloomError, type Registry, requireLegacy } from '@cipherloom/core';
import { fromHex, randomBytes, toHex } from '@cipherloom/core/bytes';
import { evpBytesToKey } from '@cipherloom/digest';
import { fromBase64 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { refuseUnderFips } from '../policy.ts';
import { decryptKey, keyCiphers, type Locking, requirePassphrase, runCipher, type Unlocking } from './key-cipher.ts';
import { writePem } from './pem.ts';

const SALT_SIZE = 8;

const deriveKey = (passphrase: Uint8Array, iv: Uint8Array, length: number): Uint8Array =>
  evpBytesToKey('md5', passphrase, iv.subarray(0, SALT_SIZE), { iterations: 1, length });

function describeCipher(ciphers: Registry, name: string): CipherDescription {
  try {
    const description = ciphers.describe(name);
    if (description.ivSize >= SALT_SIZE && !description.authenticated) return description;
  } catch (error) {
    if (!(error instanceof CipherloomError)) throw error;
  }
  return fail('UNSUPPORTED', `The key is encrypted with ${name}, which is not supported`);
}

/** The DER in a PEM body, decrypted if its headers say so. */
export function openPemBody(body: string, unlocking: Unlocking): Uint8Array {
  const header = /^(?:Proc-Type:4,ENCRYPTED)?DEK-Info:([\w-]{1,32}),/i.exec(body);
  if (!header) return fromBase64(body, 'The text between the PEM lines');
  refuseUnderFips(unlocking.policy, 'a key whose passphrase goes through MD5');
  const ciphers = keyCiphers(unlocking.policy);
  const cipher = header[1];
  const { ivSize, keySize } = describeCipher(ciphers, cipher);
  // Line breaks may be lost, so only its length tells where the IV ends.
  const ivEnd = header[0].length + 2 * ivSize;
  const ivText = body.slice(header[0].length, ivEnd);
  if (!/^[0-9a-f]+$/i.test(ivText) || ivEnd >= body.length) fail('INVALID_KEY', 'The DEK-Info header is damaged');
  const iv = fromHex(ivText);
  const data = fromBase64(body.slice(ivEnd), 'The text after the DEK-Info header');
  return decryptKey(ciphers, { cipher, iv, key: deriveKey(requirePassphrase(unlocking), iv, keySize) }, data);
}

export function writeEncryptedPem(label: string, plain: Uint8Array, { passphrase, cipher, policy }: Locking): string {
  requireLegacy(policy, 'this format hashes its passphrase once with MD5, so guessing is cheap', 'pkcs8');
  const ciphers = keyCiphers(policy);
  const { ivSize, keySize } = ciphers.describe(cipher);
  const iv = randomBytes(ivSize);
  const data = runCipher(ciphers, 'encrypt', { cipher, iv, key: deriveKey(passphrase, iv, keySize) }, plain);
  return writePem(label, data, `Proc-Type: 4,ENCRYPTED\nDEK-Info: ${`${cipher},${toHex(iv)}`.toUpperCase()}\n\n`);
}
