// Tells the formats apart. OpenSSL never sees the user's bytes, so it cannot prompt or start on an oversized key.
import type { Policy } from '@cipherloom/core';
import { checkKeys, decodeText, isBytes } from '@cipherloom/core/bytes';
import type { Data } from '@cipherloom/digest';
import { fromBase64, toBytes } from '../bytes.ts';
import { checkRange, fail } from '../errors.ts';
import type { ParsedKey } from '../key-data.ts';
import { parseKeyPolicy } from '../policy.ts';
import { readBindFile } from './bind.ts';
import { openPemBody } from './dek-info.ts';
import * as der from './der.ts';
import { decryptPkcs8 } from './encrypted-pkcs8.ts';
import { readJwk, readJwkText } from './jwk.ts';
import { DEFAULT_MAX_ITERATIONS, type Unlocking } from './key-cipher.ts';
import { readPem, unescapeText } from './pem.ts';
import { readStructure, shapeOf } from './structures.ts';
import { readZoneText } from './zone-text.ts';

/** A file's text or bytes, or a JWK. */
export type KeySource = string | Uint8Array | { readonly kty?: string };

export interface ImportOptions {
  readonly passphrase?: Data;
  /** An encrypted key that asks for more is refused at once. For scrypt it bounds N·r·p. Default: 2,000,000. */
  readonly maxIterations?: number;
  readonly policy?: Policy;
}

const MAX_SOURCE_SIZE = 1 << 20;

function readDer(bytes: Uint8Array, unlocking: Unlocking): ParsedKey {
  const items = der.itemsOf(der.parse(bytes));
  return readStructure(shapeOf(items) === 'SO' ? decryptPkcs8(items, unlocking) : bytes);
}

/** DER states its length, so a line end that an editor or a shell put after it does no harm. */
const findDer = (bytes: Uint8Array): Uint8Array | undefined =>
  ['', '\n', '\r\n']
    .filter((end) => String.fromCharCode(...bytes.subarray(bytes.length - end.length)) === end)
    .map((end) => bytes.subarray(0, bytes.length - end.length))
    .find(der.isSequence);

function toText(bytes: Uint8Array): string {
  try {
    return decodeText(bytes);
  } catch {
    // DER of a key's size starts like this, and no text does.
    if (bytes[0] === der.SEQUENCE && bytes[1] > 0x80) der.malformed();
    // Keys are ASCII, so the code page of the text around them does not matter.
    return Buffer.from(bytes).toString('latin1');
  }
}

function readText(text: string, unlocking: Unlocking): ParsedKey {
  if (!text) fail('INVALID_KEY', 'The key is empty');
  if (/-----BEGIN OPENSSH|^ssh-(rsa|dss|ed25519) |^---- BEGIN SSH2/.test(text)) {
    fail('UNSUPPORTED', 'This is an SSH key: convert it with `ssh-keygen -p -m PKCS8`, or `-e -m PKCS8` if public');
  }
  if (text.includes('-----BEGIN PGP')) fail('UNSUPPORTED', 'OpenPGP keys are not supported');
  const pem = readPem(text);
  if (pem) {
    const bytes = openPemBody(pem.body, unlocking);
    // OpenSSL puts its trust settings after the certificate.
    return readDer(pem.label === 'TRUSTED CERTIFICATE' ? der.firstOf(bytes) : bytes, unlocking);
  }
  if (text.startsWith('{')) return readJwkText(text);
  const dnssec = readBindFile(text) ?? readZoneText(text);
  if (dnssec) return dnssec;
  const bare = unescapeText(text).replace(/[\s"']/g, '');
  if (/^M[A-P][\w+/=-]{16,}$/.test(bare)) return readDer(fromBase64(bare, 'The key'), unlocking);
  return fail(
    'INVALID_KEY',
    'No key found: expected the contents of a PEM, DER, JWK, certificate, DNSKEY or BIND private-key file',
  );
}

export function readKey(source: KeySource, options: ImportOptions): ParsedKey {
  checkKeys(options, ['passphrase', 'maxIterations', 'policy'], 'the import options');
  const unlocking: Unlocking = {
    passphrase: options.passphrase === undefined ? undefined : toBytes(options.passphrase, 'The passphrase'),
    maxIterations: checkRange(options.maxIterations ?? DEFAULT_MAX_ITERATIONS, 1, 2 ** 31 - 1, 'maxIterations'),
    policy: parseKeyPolicy(options.policy),
  };
  if (typeof source !== 'string' && !isBytes(source)) {
    if (source && typeof source === 'object') return readJwk(source);
    fail('INVALID_KEY', `The key must be text, bytes or a JWK object, got ${source === null ? source : typeof source}`);
  }
  if (source.length > MAX_SOURCE_SIZE) fail('LIMIT', 'The input is over 1 MiB, which is too large to be a key');
  if (typeof source === 'string') return readText(source.trim(), unlocking);
  const binary = findDer(source);
  return binary ? readDer(binary, unlocking) : readText(toText(source).trim(), unlocking);
}
