// Seals and opens compact tokens, as their ASCII bytes: header..iv.ciphertext.tag (RFC 7516).
import { type Cipher, CipherloomError, type MessageOptions, type Registry } from '@cipherloom/core';
import { equalBytes, randomBytes } from '@cipherloom/core/bytes';
import { yieldIfDue } from '@cipherloom/digest';
import { misconfigured } from '../../contract/fields.ts';
import { base64url, bytesIn, digitsFor } from '../../encoding/strict-base64.ts';
import { invalidInput } from '../../encoding/text.ts';
import { checkHeld } from '../../streams/held.ts';
import { runPaced } from '../../streams/pace.ts';
import { NOTHING } from '../../streams/sessions.ts';
import { encodeHeader, parseHeader, type ReadHeader, shown } from './header.ts';
import { invalidKey, type NamedKey, type Ring } from './keys.ts';
import { readPaced, writePaced } from './paced-base64.ts';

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
  readonly cipher: Cipher;
}

type Allocate = (length: number) => Uint8Array;

interface StartedToken {
  readonly cipher: Cipher;
  readonly message: MessageOptions;
  readonly token: Uint8Array;
  readonly bodyStart: number;
}

interface TokenParts {
  readonly header: ReadHeader;
  readonly message: MessageOptions;
  /** Room for the ciphertext, then the tag. */
  readonly sealed: Uint8Array;
  readonly bodyStart: number;
  readonly bodyEnd: number;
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

const noKeyOpens = (): CipherloomError =>
  failed('The JWE token does not open: the key is wrong, or the token was altered');

function ignoreWrongKey(error: unknown): void {
  if (!(error instanceof CipherloomError) || error.code !== 'DECRYPTION_FAILED') throw error;
}

const fresh: Allocate = (length) => new Uint8Array(length);

function withTag(token: Uint8Array, sealed: Uint8Array): Uint8Array {
  const tagStart = token.length - TAG_DIGITS;
  token[tagStart - 1] = DOT;
  base64url.write(sealed, sealed.length - TAG_SIZE, sealed.length, token, tagStart);
  return token;
}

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
export function scratch(): Allocate {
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

  seal(plaintext: Uint8Array, cty?: string, allocate: Allocate = fresh): Uint8Array {
    const { cipher, message, token, bodyStart } = this.#startToken(plaintext.length, cty, allocate);
    const sealed = cipher.encrypt(plaintext, message);
    base64url.write(sealed, 0, plaintext.length, token, bodyStart);
    return withTag(token, sealed);
  }

  /** As `seal`, with rests for the event loop. */
  async sealLong(plaintext: Uint8Array): Promise<Uint8Array> {
    const { cipher, message, token, bodyStart } = this.#startToken(plaintext.length, undefined, fresh);
    const sealed = await runPaced(cipher.encryptor(message), plaintext);
    await writePaced(sealed.subarray(0, plaintext.length), token.subarray(bodyStart));
    return withTag(token, sealed);
  }

  open(token: Uint8Array): OpenedToken {
    const { header, message, sealed, bodyStart, bodyEnd } = this.#takeApart(token, this.#readIv);
    if (!base64url.read(token, bodyStart, bodyEnd, sealed, 0)) throw malformed(token);
    this.#checkContext(header.ctx);
    for (const keyed of this.#keysFor(header)) {
      try {
        const plaintext = keyed.cipher.decrypt(sealed, message);
        const current = keyed === this.#writer && header.kid === keyed.kid && !keyed.cannotEncrypt;
        return { plaintext, contentType: header.cty, current };
      } catch (error) {
        ignoreWrongKey(error);
      }
    }
    throw noKeyOpens();
  }

  /** The plaintext of `open`, with rests for the event loop. The tag is checked in one call, as it covers the whole. */
  async openLong(token: Uint8Array): Promise<Uint8Array> {
    const { header, message, sealed, bodyStart, bodyEnd } = this.#takeApart(token, new Uint8Array(IV_SIZE));
    if (!(await readPaced(token.subarray(bodyStart, bodyEnd), sealed))) throw malformed(token);
    this.#checkContext(header.ctx);
    for (const { cipher } of this.#keysFor(header)) {
      const plaintext = await cipher.decryptAsync(sealed, message).catch(ignoreWrongKey);
      if (plaintext) return plaintext;
      await yieldIfDue();
    }
    throw noKeyOpens();
  }

  destroy(): void {
    for (const { cipher } of this.#ring) cipher.destroy();
  }

  /** Writes a token up to its ciphertext. */
  #startToken(length: number, cty: string | undefined, allocate: Allocate): StartedToken {
    checkHeld(length, 'plaintext');
    const { kid, cipher, cannotEncrypt } =
      this.#writer ?? misconfigured('The ring has several keys: name the one to use as kid');
    if (cannotEncrypt) invalidKey(cannotEncrypt);
    if (!this.#written || this.#written.cty !== cty) {
      this.#written = { cty, encoded: encodeHeader({ kid, ctx: this.#context, cty }) };
    }
    const header = this.#written.encoded;
    const iv = this.#freshIv();
    const bodyStart = header.length + IV_DIGITS + 3;
    const token = allocate(bodyStart + digitsFor(length) + 1 + TAG_DIGITS).fill(DOT, 0, bodyStart);
    token.set(header);
    base64url.write(iv, 0, IV_SIZE, token, header.length + 2);
    return { cipher, message: { iv, aad: header }, token, bodyStart };
  }

  /** Reads all of a token but its ciphertext. */
  #takeApart(token: Uint8Array, iv: Uint8Array): TokenParts {
    checkHeld(token.length, 'message');
    const headerEnd = token.indexOf(DOT);
    if (headerEnd < 0) throw malformed(token);
    const { header, encoded } = this.#headerOf(token, headerEnd);
    const ivEnd = headerEnd + 2 + IV_DIGITS;
    const bodyEnd = token.length - TAG_DIGITS - 1;
    if (bodyEnd <= ivEnd || token[headerEnd + 1] !== DOT || token[ivEnd] !== DOT || token[bodyEnd] !== DOT) {
      throw malformed(token);
    }
    const sealed = this.#readSealed(bytesIn(bodyEnd - ivEnd - 1) + TAG_SIZE);
    const wellFormed =
      base64url.read(token, headerEnd + 2, ivEnd, iv, 0) &&
      base64url.read(token, bodyEnd + 1, token.length, sealed, sealed.length - TAG_SIZE);
    if (!wellFormed) throw malformed(token);
    return { header, message: { iv, aad: encoded }, sealed, bodyStart: ivEnd + 1, bodyEnd };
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
