// The password stanza. Ours runs on the platform's scrypt, takes any bytes as a password and has an adjustable ceiling.
import { type Cipher, CipherloomError, type Registry } from '@cipherloom/core';
import { concatBytes, randomBytes } from '@cipherloom/core/bytes';
import { scryptAsync } from '@cipherloom/digest';
import type { Stanza } from 'age-encryption';
import { base64 } from '../../encoding/strict-base64.ts';
import { invalidInput, latin1, utf8 } from '../../encoding/text.ts';
import { CIPHER, tryDecrypt } from './payload.ts';

const SALT_SIZE = 16;
const WRAPPED_SIZE = 32;

/** scrypt with r = 8 takes 1 KiB for each of its 2^workFactor steps. */
const memoryOf = (workFactor: number): string =>
  workFactor < 20 ? `${2 ** (workFactor - 10)} MiB` : `${2 ** (workFactor - 20)} GiB`;

async function deriveKey(password: Uint8Array, salt: Uint8Array, workFactor: number): Promise<Uint8Array> {
  const labelled = concatBytes([utf8('age-encryption.org/v1/scrypt'), salt]);
  const N = 2 ** workFactor;
  try {
    return await scryptAsync(password, labelled, { N, r: 8, p: 1, length: 32, maxMemory: 1024 * N + 2 ** 20 });
  } catch (cause) {
    const message = `A work factor of ${workFactor} needs ${memoryOf(workFactor)}, which this platform did not give`;
    throw new CipherloomError('LIMIT', message, { cause });
  }
}

/** Each key wraps one file key, so the IV is zero. */
function withKey<T>(loom: Registry, key: Uint8Array, use: (cipher: Cipher, iv: Uint8Array) => T): T {
  const cipher = loom.cipher(CIPHER, key);
  try {
    return use(cipher, new Uint8Array(12));
  } finally {
    key.fill(0);
    cipher.destroy();
  }
}

export async function wrapWithPassword(
  loom: Registry,
  fileKey: Uint8Array,
  password: Uint8Array,
  workFactor: number,
): Promise<Stanza> {
  const salt = randomBytes(SALT_SIZE);
  const key = await deriveKey(password, salt, workFactor);
  const body = withKey(loom, key, (cipher, iv) => cipher.encrypt(fileKey, { iv }));
  return { args: ['scrypt', latin1(base64.encode(salt)), String(workFactor)], body };
}

export async function unwrapWithPassword(
  loom: Registry,
  stanza: Stanza,
  password: Uint8Array,
  ceiling: number,
): Promise<Uint8Array> {
  const [, saltText = '', factorText = '', extra] = stanza.args;
  const salt = base64.decode(utf8(saltText));
  if (extra || salt?.length !== SALT_SIZE || !/^[1-9]\d?$/.test(factorText) || stanza.body.length !== WRAPPED_SIZE) {
    throw invalidInput('The password entry in the header of the age file is damaged');
  }
  const workFactor = Number(factorText);
  if (workFactor > ceiling) {
    throw new CipherloomError(
      'LIMIT',
      `The age file asks for a work factor of ${workFactor} (${memoryOf(workFactor)} of memory), and the ceiling ` +
        `is ${ceiling}. If you trust the source, raise maxWorkFactor`,
    );
  }
  const key = await deriveKey(password, salt, workFactor);
  const fileKey = withKey(loom, key, (cipher, iv) => tryDecrypt(cipher, stanza.body, iv));
  if (!fileKey) throw new CipherloomError('DECRYPTION_FAILED', 'The password does not open this age file');
  return fileKey;
}
