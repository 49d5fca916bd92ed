// What RSA and DSA keys share.
import { createPrivateKey, createPublicKey, type KeyObject } from 'node:crypto';
import type { Policy } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import type { Data } from '@cipherloom/digest';
import { checkDnskeyFields, computeKeyTag, writeDnskey } from './encoding/dnskey.ts';
import { type RsaJwk, writeJwk } from './encoding/jwk.ts';
import { type ImportOptions, type KeySource, readKey } from './encoding/read-key.ts';
import { writePkcs8, writeSpki } from './encoding/structures.ts';
import { type DerFormat, type ExportOptions, isPrivateFormat, writeKey } from './encoding/write-key.ts';
import { checkChoice, fail, viaOpenSsl } from './errors.ts';
import { bitLength } from './integers.ts';
import type { DnskeyFields, KeyData, KeyType, ParsedKey } from './key-data.ts';
import { parseKeyPolicy } from './policy.ts';
import type { Signer, Verifier } from './signature.ts';

export interface KeyOptions {
  readonly policy?: Policy;
  /** The defaults for `keyTag` and for exporting a DNSKEY record. */
  readonly dnskey?: DnskeyFields;
}

const FORMATS = {
  rsa: ['spki', 'pkcs8', 'pkcs1-public', 'pkcs1-private', 'jwk', 'dnskey'],
  dsa: ['spki', 'pkcs8', 'dsa-private', 'dnskey'],
} as const;

const asBuffer = (bytes: Uint8Array): Buffer => Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);

export function loadPrivate(data: KeyData): KeyObject {
  const key = asBuffer(writePkcs8(data));
  try {
    return viaOpenSsl('load the key', () => createPrivateKey({ key, format: 'der', type: 'pkcs8' }));
  } finally {
    key.fill(0);
  }
}

const loadPublic = (data: KeyData): KeyObject =>
  viaOpenSsl('load the key', () => createPublicKey({ key: asBuffer(writeSpki(data)), format: 'der', type: 'spki' }));

export function readKeyOfType(type: KeyType, source: KeySource, options: ImportOptions): ParsedKey {
  const parsed = readKey(source, options);
  if (parsed.type === type) return parsed;
  const [given, wanted] = [parsed.type, type].map((name) => name.toUpperCase());
  return fail('INVALID_KEY', `This key is ${given}, not ${wanted}: importKey takes either`);
}

/** Secrets live in private fields, which console.log, JSON.stringify and structuredClone do not see. */
export abstract class Key<SignOptions> {
  /** Of the modulus: n for RSA, p for DSA. */
  readonly bits: number;
  readonly isPrivate: boolean;
  readonly policy: Policy;
  /** What its DNSKEY record or BIND file said, if it came from one. */
  readonly dnskey: DnskeyFields | undefined;
  readonly #data: KeyData;
  readonly #handle: KeyObject;

  protected constructor(data: KeyData, options: KeyOptions) {
    checkKeys(options, ['policy', 'dnskey'], 'the key options');
    const { type, numbers } = data;
    this.bits = bitLength(type === 'rsa' ? numbers.n : numbers.p);
    this.isPrivate = (type === 'rsa' ? numbers.d : numbers.x) !== undefined;
    this.policy = parseKeyPolicy(options.policy);
    this.dnskey = options.dnskey && Object.freeze(checkDnskeyFields(options.dnskey, type));
    this.#data = data;
    this.#handle = this.isPrivate ? loadPrivate(data) : loadPublic(data);
  }

  /** Signs a message piece by piece. */
  abstract signer(options?: SignOptions): Signer;

  /** Verifies a message piece by piece. */
  abstract verifier(options?: SignOptions): Verifier;

  sign(message: Data, options?: SignOptions): Uint8Array<ArrayBuffer> {
    return this.signer(options).update(message).final();
  }

  /** A bad signature gives false, whatever is wrong with it. */
  verify(message: Data, signature: Uint8Array, options?: SignOptions): boolean {
    return this.verifier(options).update(message).final(signature);
  }

  /** RSA only. The JWK of a private key holds its secrets: export `toPublic()` to publish it. */
  export(format: 'jwk'): RsaJwk;
  export(format: 'dnskey', fields?: DnskeyFields): string;
  export(format: DerFormat, options: ExportOptions & { encoding: 'der' }): Uint8Array<ArrayBuffer>;
  export(format: DerFormat, options?: ExportOptions & { encoding?: 'pem' }): string;
  export(format: DerFormat, options?: ExportOptions): string | Uint8Array<ArrayBuffer>;
  export(name: string, options: ExportOptions | DnskeyFields = {}): unknown {
    const data = this.#data;
    const format = checkChoice(name, FORMATS[data.type], `${data.type.toUpperCase()} key format`);
    if (format === 'dnskey') return writeDnskey(data, this.#dnskeyFields(options as DnskeyFields));
    if (format === 'jwk' && data.type === 'rsa') {
      if (Object.values(Object(options)).some((value) => value !== undefined)) {
        fail('INVALID_CONFIG', 'A JWK takes no options, and cannot have a passphrase: use pkcs8 for that');
      }
      return writeJwk(data.numbers);
    }
    if (isPrivateFormat(format as DerFormat)) this.requirePrivate(`Exporting as ${format}`);
    return writeKey(data, format as DerFormat, options as ExportOptions, this.policy);
  }

  /** The DNSSEC key tag, which depends on the flags and the algorithm too. */
  keyTag(fields: DnskeyFields = {}): number {
    return computeKeyTag(this.#data, this.#dnskeyFields(fields));
  }

  protected get handle(): KeyObject {
    return this.#handle;
  }

  protected requirePrivate(action: string): void {
    if (!this.isPrivate) fail('INVALID_KEY', `${action} needs a private key, but this is a public key`);
  }

  #dnskeyFields(fields: DnskeyFields): DnskeyFields {
    return { ...this.dnskey, ...checkDnskeyFields(fields, this.#data.type) };
  }
}
