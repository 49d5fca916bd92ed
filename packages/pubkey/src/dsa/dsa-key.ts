import type { SignKeyObjectInput } from 'node:crypto';
import { type Policy, refuseUnderStrict } from '@cipherloom/core';
import { checkKeys } from '@cipherloom/core/bytes';
import { type DigestName, digestInfo } from '@cipherloom/digest';
import type { ImportOptions, KeySource } from '../encoding/read-key.ts';
import { checkChoice, checkRange, fail } from '../errors.ts';
import { generateNumbers, generateNumbersAsync, type Shape } from '../generate.ts';
import { bitLength } from '../integers.ts';
import { Key, type KeyOptions, readKeyOfType } from '../key.ts';
import type { DsaParameters } from '../key-data.ts';
import { parseKeyPolicy, refuseUnderFips, requireStrongSize } from '../policy.ts';
import {
  checkMaySign,
  checkMayVerify,
  openSslSigner,
  openSslVerifier,
  type Signer,
  type Verifier,
} from '../signature.ts';
import { completeDsa, DIVISOR_BITS, type DsaParametersInput, generateSmallDsa, isSoundDsa } from './parameters.ts';

export interface DsaGenerateOptions {
  /** Of p. Default: 2048. */
  readonly bits?: number;
  /** Of q. Default: 256, or 160 when p has under 2048. */
  readonly divisorBits?: 160 | 224 | 256;
  readonly policy?: Policy;
}

export interface DsaSignOptions {
  /** SHA-1 or SHA-2. Default: sha256. */
  readonly hash?: string;
  /** Default: der. `raw` is r and then s, each as long as q. */
  readonly encoding?: 'der' | 'raw';
}

const OPENSSL_MIN_BITS = 1024;

function checkDivisor(policy: Policy, bits: number): void {
  if (bits < 224)
    refuseUnderStrict(policy, `a ${bits}-bit q gives DSA only ${bits / 2} bits of strength`, 'a 256-bit q');
}

function toShape(options: DsaGenerateOptions): Shape & { divisorLength: number } {
  checkKeys(options, ['bits', 'divisorBits', 'policy'], 'the options of DsaKey.generate');
  const { bits = 2048 } = options;
  if (checkRange(bits, 512, 4096, 'bits') % 64) fail('INVALID_CONFIG', `bits must be a multiple of 64, got ${bits}`);
  const { divisorBits = bits < 2048 ? 160 : 256 } = options;
  if (!DIVISOR_BITS.includes(divisorBits)) fail('INVALID_CONFIG', 'divisorBits must be 160, 224 or 256');
  const policy = parseKeyPolicy(options.policy);
  refuseUnderFips(policy, 'new DSA keys');
  requireStrongSize(policy, bits);
  checkDivisor(policy, divisorBits);
  return { modulusLength: bits, divisorLength: divisorBits };
}

/** A DSA key, public or private. It never changes, and holds the policy it was made with. */
export class DsaKey extends Key<DsaSignOptions> {
  readonly type = 'dsa';
  readonly #numbers: DsaParameters;

  private constructor(given: Partial<DsaParametersInput>, options: KeyOptions) {
    const numbers = completeDsa(given);
    super({ type: 'dsa', numbers }, options);
    this.#numbers = numbers;
    Object.freeze(this);
  }

  static generate(options: DsaGenerateOptions = {}): DsaKey {
    const shape = toShape(options);
    const { modulusLength: bits, divisorLength } = shape;
    const numbers = bits < OPENSSL_MIN_BITS ? generateSmallDsa(bits, divisorLength) : generateNumbers('dsa', shape);
    return new DsaKey(numbers, { policy: options.policy });
  }

  /** Leaves the event loop free meanwhile, from 1024 bits up. Smaller keys take only a moment. */
  static async generateAsync(options: DsaGenerateOptions = {}): Promise<DsaKey> {
    const shape = toShape(options);
    if (shape.modulusLength < OPENSSL_MIN_BITS) return DsaKey.generate(options);
    return new DsaKey(await generateNumbersAsync('dsa', shape), { policy: options.policy });
  }

  /** Reads PEM, DER, a certificate, a DNSKEY record or a BIND private-key file. */
  static import(source: KeySource, options: ImportOptions = {}): DsaKey {
    const { numbers, dnskey } = readKeyOfType('dsa', source, options);
    return new DsaKey(numbers, { policy: options.policy, dnskey });
  }

  /** With `x` it is a private key, and `y` may be left out. */
  static fromParameters(parameters: DsaParametersInput, options: KeyOptions = {}): DsaKey {
    return new DsaKey(parameters, options);
  }

  parameters(): DsaParameters {
    return { ...this.#numbers };
  }

  toPublic(): DsaKey {
    return new DsaKey({ ...this.#numbers, x: undefined }, { policy: this.policy, dnskey: this.dnskey });
  }

  /** Tests primality, which loading a key skips because it is slow. */
  check(): boolean {
    return isSoundDsa(this.#numbers);
  }

  signer(options: DsaSignOptions = {}): Signer {
    this.requirePrivate('Signing');
    const { hash, input } = this.#parse(options);
    refuseUnderFips(this.policy, 'new DSA signatures');
    checkMaySign(this.policy, this.bits, hash);
    checkDivisor(this.policy, bitLength(this.#numbers.q));
    return openSslSigner(hash, input);
  }

  verifier(options: DsaSignOptions = {}): Verifier {
    const { hash, input } = this.#parse(options);
    checkMayVerify(this.policy, this.bits, hash);
    return openSslVerifier(hash, input);
  }

  #parse(options: DsaSignOptions): { hash: DigestName; input: SignKeyObjectInput } {
    checkKeys(options, ['hash', 'encoding'], 'the DSA signature options');
    const hash = digestInfo(options.hash ?? 'sha256').name;
    if (!/^sha\d+$/.test(hash))
      fail('UNSUPPORTED', `DSA signs with SHA-1 or SHA-2 (sha224, sha256, sha384, sha512), not ${hash}`);
    const encoding = checkChoice(options.encoding ?? 'der', ['der', 'raw'], 'signature encoding');
    return { hash, input: { key: this.handle, dsaEncoding: encoding === 'raw' ? 'ieee-p1363' : 'der' } };
  }
}
