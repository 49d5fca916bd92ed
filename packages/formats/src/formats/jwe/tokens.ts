// Seals and opens compact tokens, as their ASCII bytes: header..iv.ciphertext.tag (RFC 7516).
import { CipherloomError, type FullCipher, type Registry } from '@cipherloom/core';
import { equalBytes, randomBytes } from '@cipherloom/core/bytes';
import { misconfigured } from '../../contract/fields.ts';
import { base64url, bytesIn, digitsFor } from '../../encoding/strict-base64.ts';
import { invalidInput } from '../../encoding/text.ts';
import { checkHeld } from '../../streams/held.ts';
import { NOTHING } from '../../streams/sessions.ts';
import { encodeHeader, parseHeader, type ReadHeader, shown } from './header.ts';
import { invalidKey, type NamedKey, type Ring } from './keys.ts';

export interface TokenOptions {
  readonly key?: NamedKey;
  readonly keys?: Ring;
  readonly kid?: string;
  readonly context?: string;
}

export interface OpenedToken {
  readonly plaintext: Uint8Array<ArrayBuffer>;
  /** The token's `cty`. */
  readonly contentType?: string;
  /** False when the token should be encrypted again, because it is not under the key and `kid` now in use. */
  readonly current: boolean;
}

interface Keyed extends Omit<NamedKey, 'key'> {
  readonly size: number;
  readonly cipher: FullCipher;
}

const IV_SIZE = 12;
const IV_DIGITS = 16;
const TAG_SIZE = 16;
const TAG_DIGITS = 22;
const DOT = 46;
/** One call to the platform's generator costs about as much as encrypting a value. */
const IVS_PER_DRAW = 128;
const SCRATCH_SIZE = 4096;

const failed = (message: string): CipherloomError => new CipherloomError('DECRYPTION_FAILED', message);

function ringOf({ key, keys, kid }: TokenOptions): Ring {
  if (key && keys) misconfigured('JWE takes key or keys, not both');
  if (key) return { entries: [{ ...key, kid: key.kid ?? kid }], ordered: true };
  return keys ?? misconfigured('JWE takes a key of 32 bytes, or a ring of them as keys. For a password, use age');
}

function defaultWriter(ring: readonly Keyed[], ordered: boolean): Keyed | undefined {
  const writers = ring.filter((keyed) => !keyed.cannotEncrypt);
  return ordered || writers.length < 2 ? (writers[0] ?? ring[0]) : undefined;
}

function malformed(token: Uint8Array): CipherloomError {
  const parts = token.reduce((count, byte) => count + Number(byte === DOT), 1);
  if (parts === 5)
    return invalidInput('The JWE token is cut short or damaged: a part is not the base64url it should be');
  const hint = parts === 3 ? ': it is cut short, or a signed token (JWS)' : '';
  return invalidInput(`A JWE token has five parts between dots, and the input has ${parts}${hint}`);
}

/** Memory for one short ciphertext after another. In Node, allocating it each time costs a third of the cipher. */
export function scratch(): (length: number) => Uint8Array {
  let memory = NOTHING;
  return (length) => {
    if (length > SCRATCH_SIZE) return new Uint8Array(length);
    if (length > memory.length) memory = new Uint8Array(2 * length);
    return memory.subarray(0, length);
  };
}

export class Tokens {
  readonly #ring: readonly Keyed[];
  readonly #skipped: Ring['skipped'];
  /** The key to encrypt with. If it cannot, it says why. */
  readonly #writer: Keyed | undefined;
  readonly #context: string | undefined;
  // The values of a column share their header, so the last one written and the last one read are kept.
  #written?: { readonly cty?: string; readonly encoded: Uint8Array };
  #read?: { readonly header: ReadHeader; readonly encoded: Uint8Array };
  #random = NOTHING;
  #randomUsed = 0;
  readonly #readIv = new Uint8Array(IV_SIZE);
  readonly #readSealed = scratch();

  constructor(options: TokenOptions, loom: Registry) {
    const { entries, ordered, skipped } = ringOf(options);
    const { kid, context } = options;
    if (kid && !entries.some((entry) => entry.kid === kid)) {
      const reason = skipped?.get(kid);
      invalidKey(
        reason ? `The key with kid ${shown(kid)} cannot be used: ${reason}` : `No key has the kid ${shown(kid)}`,
      );
    }
    this.#ring = entries.map(({ key, ...facts }) => ({
      ...facts,
      size: key.length,
      cipher: loom.cipher(`aes-${8 * key.length}-gcm`, key),
    }));
    for (const { key } of entries) key.fill(0);
    this.#skipped = skipped;
    this.#writer = kid ? this.#ring.find((entry) => entry.kid === kid) : defaultWriter(this.#ring, ordered);
    this.#context = context;
  }

  seal(
    plaintext: Uint8Array,
    cty?: string,
    allocate = (length: number): Uint8Array => new Uint8Array(length),
  ): Uint8Array {
    checkHeld(plaintext.length, 'plaintext');
    const { kid, cipher, cannotEncrypt } =
      this.#writer ?? misconfigured('The ring has several keys: name the one to use as kid');
    if (cannotEncrypt) invalidKey(cannotEncrypt);
    if (!this.#written || this.#written.cty !== cty) {
      this.#written = { cty, encoded: encodeHeader({ kid, ctx: this.#context, cty }) };
    }
    const header = this.#written.encoded;
    const iv = this.#freshIv();
    const sealed = cipher.encrypt(plaintext, { iv, aad: header });
    const token = allocate(header.length + IV_DIGITS + digitsFor(plaintext.length) + TAG_DIGITS + 4).fill(DOT);
    token.set(header);
    const ivEnd = base64url.write(iv, 0, IV_SIZE, token, header.length + 2);
    const bodyEnd = base64url.write(sealed, 0, plaintext.length, token, ivEnd + 1);
    base64url.write(sealed, plaintext.length, sealed.length, token, bodyEnd + 1);
    return token;
  }

  open(token: Uint8Array): OpenedToken {
    checkHeld(token.length, 'message');
    const headerEnd = token.indexOf(DOT);
    if (headerEnd < 0) throw malformed(token);
    const { header, encoded } = this.#headerOf(token, headerEnd);
    const ivEnd = headerEnd + 2 + IV_DIGITS;
    const bodyEnd = token.length - TAG_DIGITS - 1;
    if (bodyEnd <= ivEnd || token[headerEnd + 1] !== DOT || token[ivEnd] !== DOT || token[bodyEnd] !== DOT) {
      throw malformed(token);
    }
    const iv = this.#readIv;
    const sealed = this.#readSealed(bytesIn(bodyEnd - ivEnd - 1) + TAG_SIZE);
    const wellFormed =
      base64url.read(token, headerEnd + 2, ivEnd, iv, 0) &&
      base64url.read(token, ivEnd + 1, bodyEnd, sealed, 0) &&
      base64url.read(token, bodyEnd + 1, token.length, sealed, sealed.length - TAG_SIZE);
    if (!wellFormed) throw malformed(token);
    this.#checkContext(header.ctx);

    for (const keyed of this.#keysFor(header)) {
      try {
        const plaintext = keyed.cipher.decrypt(sealed, { iv, aad: encoded });
        const current = keyed === this.#writer && header.kid === keyed.kid && !keyed.cannotEncrypt;
        return { plaintext, contentType: header.cty, current };
      } catch (error) {
        if (!(error instanceof CipherloomError) || error.code !== 'DECRYPTION_FAILED') throw error;
      }
    }
    throw failed('The JWE token does not open: the key is wrong, or the token was altered');
  }

  destroy(): void {
    for (const { cipher } of this.#ring) cipher.destroy();
  }

  #freshIv(): Uint8Array {
    if (this.#randomUsed === this.#random.length) {
      this.#random = randomBytes(IV_SIZE * IVS_PER_DRAW);
      this.#randomUsed = 0;
    }
    this.#randomUsed += IV_SIZE;
    return this.#random.subarray(this.#randomUsed - IV_SIZE, this.#randomUsed);
  }

  #headerOf(token: Uint8Array, end: number): { header: ReadHeader; encoded: Uint8Array } {
    const encoded = token.subarray(0, end);
    if (!this.#read || !equalBytes(this.#read.encoded, encoded)) {
      this.#read = { header: parseHeader(encoded), encoded: new Uint8Array(encoded) };
    }
    return this.#read;
  }

  #checkContext(found: string | undefined): void {
    if (found === this.#context) return;
    const [has, wanted] = [found, this.#context].map((context) =>
      context === undefined ? 'no context' : `the context ${shown(context)}`,
    );
    throw failed(`The JWE token has ${has}, but ${wanted} was asked for`);
  }

  /** Where either the token or a key has no name, only trying tells. */
  #keysFor({ kid, keySize }: ReadHeader): readonly Keyed[] {
    const named = this.#ring.filter((keyed) => kid === undefined || keyed.kid === kid || keyed.kid === undefined);
    const usable = named.filter((keyed) => keyed.size === keySize && !keyed.cannotDecrypt);
    if (usable.length > 0) return usable;
    if (named.length === 0) {
      const reason = this.#skipped?.get(kid);
      throw failed(
        `The JWE token needs the key with kid ${shown(kid)}, which ${reason ? `cannot be used: ${reason}` : 'was not given'}`,
      );
    }
    const forbidden = named.find((keyed) => keyed.size === keySize)?.cannotDecrypt;
    return invalidKey(forbidden ?? `The JWE token needs a key of ${keySize} bytes, got ${named[0].size}`);
  }
}
