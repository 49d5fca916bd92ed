// Takes the passphrase off a key of any type, and leaves the reading of the key to OpenSSL.
import { toBytes } from '../bytes.ts';
import { openPemBody } from './dek-info.ts';
import * as der from './der.ts';
import { decryptPkcs8 } from './encrypted-pkcs8.ts';
import { DEFAULT_MAX_ITERATIONS, type Unlocking } from './key-cipher.ts';
import { readPem, writePem } from './pem.ts';
import { shapeOf } from './structures.ts';

/** From encrypted PEM or DER to plain PEM. Undefined if the key was not encrypted. */
export function decryptKeyFile(file: Uint8Array, passphrase: Uint8Array): Uint8Array | undefined {
  const unlocking: Unlocking = { passphrase, maxIterations: DEFAULT_MAX_ITERATIONS, policy: 'legacy' };
  const pem = der.isSequence(file) ? undefined : readPem(Buffer.from(file).toString('latin1'));
  const bytes = pem ? openPemBody(pem.body, unlocking) : file;
  if (pem?.body.includes('DEK-Info:')) return toBytes(writePem(pem.label, bytes), 'The key');
  const items = der.itemsOf(der.parse(bytes));
  if (shapeOf(items) !== 'SO') return undefined;
  return toBytes(writePem('PRIVATE KEY', decryptPkcs8(items, unlocking)), 'The key');
}
