import { type Policy, refuseUnderStrict } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import type { Data } from '@cipherloom/digest';
import type { ImportOptions, KeySource } from '../encoding/read-key.ts';
import { checkRange, fail } from '../errors.ts';
import { generateNumbers, generateNumbersAsync, type Shape } from '../generate.ts';
import { integerToBytes, MAX_BITS } from '../integers.ts';
import { Key, type KeyOptions, readKeyOfType } from '../key.ts';
import type { RsaParameters } from '../key-data.ts';
import { parseKeyPolicy, requireStrongSize } from '../policy.ts';
import { checkMaySign, checkMayVerify, type Signer, type Verifier } from '../signature.ts';
import * as encryption from './encryption.ts';
import { rejectionSecret } from './implicit-rejection.ts';
import { completeRsa, isSoundRsa, type RsaParametersInput } from './parameters.ts';
import { parseSignatureScheme, type RsaSignOptions, rsaSigner, rsaVerifier } from './signing.ts';

export interface RsaGenerateOptions {
  /** Default: 3072. */
  readonly bits?: number;
  /** Default: 65537. */
  readonly exponent?: number | bigint;
  readonly policy?: Policy;
}

function toShape(options: RsaGenerateOptions): Shape {
  checkKeys(options, ['bits', 'exponent', 'policy'], 'the options of RsaKey.generate');
  const { bits = 3072, exponent = 65537 } = options;
  if (Number.isInteger(bits) && bits > MAX_BITS)
    fail('LIMIT', `A modulus of ${bits} bits is over the limit of ${MAX_BITS}`);
  // OpenSSL rounds some other sizes down without a word.
  if (checkRange(bits, 512, MAX_BITS, 'bits') % 8) fail('INVALID_CONFIG', `bits must be a multiple of 8, got ${bits}`);
  const publicExponent = checkRange(
    typeof exponent === 'bigint' ? Number(exponent) : exponent,
    3,
    2 ** 32 - 1,
    'exponent',
  );
  if (publicExponent % 2 === 0) fail('INVALID_CONFIG', `exponent must be odd, got ${publicExponent}`);
  requireStrongSize(parseKeyPolicy(options.policy), bits);
  return { modulusLength: bits, publicExponent };
}

/** An RSA key, public or private. It never changes, and holds the policy it was made with. */
export class RsaKey extends Key<RsaSignOptions> {
  readonly type = 'rsa';
  /** Of the modulus, and so of every ciphertext and signature, in bytes. */
  readonly size: number;
  readonly #numbers: RsaParameters;
  readonly #engine: encryption.RsaEngine;
  #rejectionSecret: Uint8Array | undefined;

  private constructor(given: Partial<RsaParametersInput>, options: KeyOptions) {
    const numbers = completeRsa(given);
    super({ type: 'rsa', numbers }, options);
    this.#numbers = numbers;
    this.#engine = { key: this.handle, modulus: integerToBytes(numbers.n) };
    this.size = this.#engine.modulus.length;
    Object.freeze(this);
  }

  static generate(options: RsaGenerateOptions = {}): RsaKey {
    return new RsaKey(generateNumbers('rsa', toShape(options)), { policy: options.policy });
  }

  /** Leaves the event loop free meanwhile. */
  static async generateAsync(options: RsaGenerateOptions = {}): Promise<RsaKey> {
    return new RsaKey(await generateNumbersAsync('rsa', toShape(options)), { policy: options.policy });
  }

  /** Reads PEM, DER, a JWK, a certificate, a DNSKEY record or a BIND private-key file. */
  static import(source: KeySource, options: ImportOptions = {}): RsaKey {
    const { numbers, dnskey } = readKeyOfType('rsa', source, options);
    return new RsaKey(numbers, { policy: options.policy, dnskey });
  }

  /** `n` and `e` make a public key. Add `d`, a prime or both for a private one, and the rest is computed. */
  static fromParameters(parameters: RsaParametersInput, options: KeyOptions = {}): RsaKey {
    return new RsaKey(parameters, options);
  }

  parameters(): RsaParameters {
    return { ...this.#numbers };
  }

  toPublic(): RsaKey {
    const { n, e } = this.#numbers;
    return new RsaKey({ n, e }, { policy: this.policy, dnskey: this.dnskey });
  }

  /** Tests primality, which loading a key skips because it is slow. */
  check(): boolean {
    return isSoundRsa(this.#numbers);
  }

  /** The longest message that `encrypt` takes with these options, in bytes. */
  maxMessageSize(options: encryption.RsaEncryptOptions = {}): number {
    return encryption.maxMessageSize(this.#engine, encryption.parseScheme(options, this.policy));
  }

  encrypt(message: Data, options: encryption.RsaEncryptOptions = {}): Uint8Array<ArrayBuffer> {
    requireStrongSize(this.policy, this.bits);
    const scheme = encryption.parseScheme(options, this.policy);
    encryption.checkMayEncrypt(this.policy, scheme);
    return encryption.encrypt(this.#engine, message, scheme);
  }

  /** With `pkcs1` or `sslv23` padding, a wrong key or bad padding gives random-looking bytes, not an error. */
  decrypt(ciphertext: Uint8Array, options: encryption.RsaEncryptOptions = {}): Uint8Array<ArrayBuffer> {
    this.requirePrivate('Decrypting');
    const scheme = encryption.parseScheme(options, this.policy);
    this.#rejectionSecret ??= rejectionSecret(this.#numbers.d as bigint, this.size);
    return encryption.decrypt(this.#engine, ciphertext, scheme, this.#rejectionSecret);
  }

  /** Hides nothing: anyone with the public key can undo it. For old protocols; use `sign` otherwise. */
  privateEncrypt(message: Data, options: encryption.RsaRawOptions = {}): Uint8Array<ArrayBuffer> {
    this.requirePrivate('privateEncrypt');
    requireStrongSize(this.policy, this.bits);
    refuseUnderStrict(this.policy, 'privateEncrypt signs without a hash', 'sign');
    return encryption.encryptWithPrivateKey(this.#engine, message, encryption.parseRawScheme(options, this.policy));
  }

  publicDecrypt(ciphertext: Uint8Array, options: encryption.RsaRawOptions = {}): Uint8Array<ArrayBuffer> {
    return encryption.decryptWithPublicKey(this.#engine, ciphertext, encryption.parseRawScheme(options, this.policy));
  }

  signer(options: RsaSignOptions = {}): Signer {
    this.requirePrivate('Signing');
    const scheme = parseSignatureScheme(options);
    checkMaySign(this.policy, this.bits, scheme.hash);
    return rsaSigner(this.#engine, this.bits, scheme);
  }

  verifier(options: RsaSignOptions = {}): Verifier {
    const scheme = parseSignatureScheme(options);
    checkMayVerify(this.policy, this.bits, scheme.hash);
    return rsaVerifier(this.#engine, scheme);
  }
}
