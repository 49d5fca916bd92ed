// The methods that are written once above every mode's Cipher: `seal`, `open` and tags kept apart.
import { concatBytes, randomBytes } from './arrays.ts';
import { checkBytes, checkKeys } from './checks.ts';
import type { Bytes, Cipher, DetachedOptions, FullCipher, MessageOptions, SealOptions } from './cipher.ts';
import { disposable } from './dispose.ts';
import { fail } from './errors.ts';
import { checkOutput, copyToOutput } from './output.ts';

export interface MessageLayout {
  /** Where an authenticated mode puts its tag. Default: last. */
  readonly tag?: 'first' | 'last' | 'inseparable';
}

/** Shorter nonces repeat too soon to be drawn at random. */
const MIN_RANDOM_NONCE_BYTES = 12;

/** Holds the cipher itself, so that a copy spread from one, whose methods may differ, does not pass for complete. */
const COMPLETED: unique symbol = Symbol.for('cipherloom.completed');

type Completed = FullCipher & { [COMPLETED]?: Cipher };

function requireAuthenticated({ description }: Cipher, method: string): void {
  if (description.authenticated) return;
  fail('UNSUPPORTED', `${method} needs an authenticated mode, such as GCM, and ${description.name} is not one`);
}

function nonceSizeOf(cipher: Cipher, method: string, options: SealOptions): number {
  const { name, ivSize } = cipher.description;
  requireAuthenticated(cipher, method);
  if (ivSize < MIN_RANDOM_NONCE_BYTES) fail('UNSUPPORTED', `${name} takes no random nonce: use encrypt and decrypt`);
  checkKeys(options, ['aad'], `the options of ${method}`);
  return ivSize;
}

function optionsToSeal(cipher: Cipher, options: SealOptions = {}): MessageOptions & { iv: Uint8Array } {
  return { iv: randomBytes(nonceSizeOf(cipher, 'seal', options)), aad: options.aad };
}

function splitSealed(cipher: Cipher, sealed: Uint8Array, options: SealOptions = {}): [Uint8Array, MessageOptions] {
  const nonceSize = nonceSizeOf(cipher, 'open', options);
  checkBytes(sealed, 'The data', 'INVALID_INPUT');
  const { name, tagLength = 0 } = cipher.description;
  if (sealed.length < nonceSize + tagLength) {
    fail('DECRYPTION_FAILED', `Decryption failed: ${sealed.length} bytes cannot hold the nonce and tag of ${name}`);
  }
  return [sealed.subarray(nonceSize), { iv: sealed.subarray(0, nonceSize), aad: options.aad }];
}

function detachedTagLength(cipher: Cipher, layout: MessageLayout, options: DetachedOptions): number {
  const { name, tagLength } = cipher.description;
  requireAuthenticated(cipher, 'A detached tag');
  if (!tagLength || layout.tag === 'inseparable') fail('UNSUPPORTED', `${name} has no tag apart from its ciphertext`);
  checkKeys(options, ['iv', 'aad'], 'the message options');
  return tagLength;
}

/** Adds the methods of `FullCipher` to a cipher that acts on every message option itself, or refuses it. */
export function completeCipher(basic: Cipher, layout: MessageLayout = {}): FullCipher {
  const cipher = disposable(basic) as Completed;
  cipher[COMPLETED] = cipher;
  cipher.seal = (data, options) => {
    const message = optionsToSeal(cipher, options);
    return concatBytes([message.iv, cipher.encrypt(data, message)]);
  };
  cipher.sealAsync = async (data, options) => {
    const message = optionsToSeal(cipher, options);
    return concatBytes([message.iv, await cipher.encryptAsync(data, message)]);
  };
  cipher.open = (sealed, options) => cipher.decrypt(...splitSealed(cipher, sealed, options));
  cipher.openAsync = async (sealed, options) => cipher.decryptAsync(...splitSealed(cipher, sealed, options));
  cipher.encryptDetached = (data, options = {}) => {
    const tagLength = detachedTagLength(cipher, layout, options);
    const whole = cipher.encrypt(data, options);
    return layout.tag === 'first'
      ? { ciphertext: whole.slice(tagLength), tag: whole.slice(0, tagLength) }
      : { ciphertext: whole.slice(0, -tagLength), tag: whole.slice(-tagLength) };
  };
  cipher.decryptDetached = (ciphertext, tag, options = {}) => {
    const tagLength = detachedTagLength(cipher, layout, options);
    checkBytes(ciphertext, 'The data', 'INVALID_INPUT');
    checkBytes(tag, 'The tag', 'INVALID_INPUT');
    // Going by the given tag's length would let a forger shorten it.
    if (tag.length !== tagLength) {
      fail('INVALID_INPUT', `The tag has ${tag.length} bytes, and the spec's tagLength is ${tagLength}`);
    }
    return cipher.decrypt(concatBytes(layout.tag === 'first' ? [tag, ciphertext] : [ciphertext, tag]), options);
  };
  return cipher;
}

/** A mode that knows only `iv` and `aad` would ignore the other options, so they are acted on or refused here. */
function withAllOptions(basic: Cipher): Cipher {
  function knownOptions(options?: MessageOptions): MessageOptions | undefined {
    if (options?.offset === undefined && options?.output === undefined) return options;
    const { offset, output, ...known } = options;
    if (offset) fail('UNSUPPORTED', `${basic.description.name} cannot start at an offset`);
    if (output !== undefined) checkOutput(output);
    return known;
  }
  function sessionOptions(options?: MessageOptions): MessageOptions | undefined {
    return options?.output === undefined ? knownOptions(options) : fail('INVALID_CONFIG', 'A session takes no output');
  }
  const place = (result: Bytes, options?: MessageOptions): Bytes =>
    options?.output ? copyToOutput(result, options.output) : result;
  return {
    ...basic,
    description: basic.description,
    provider: basic.provider,
    encrypt: (data, options) => place(basic.encrypt(data, knownOptions(options)), options),
    decrypt: (data, options) => place(basic.decrypt(data, knownOptions(options)), options),
    encryptAsync: async (data, options) => place(await basic.encryptAsync(data, knownOptions(options)), options),
    decryptAsync: async (data, options) => place(await basic.decryptAsync(data, knownOptions(options)), options),
    encryptor: (options) => basic.encryptor(sessionOptions(options)),
    decryptor: (options) => basic.decryptor(sessionOptions(options)),
    destroy: () => basic.destroy(),
  };
}

/** What a mode created, with whatever it lacks. */
export function toFullCipher(created: Cipher): FullCipher {
  const cipher = created as Completed;
  return cipher[COMPLETED] === created ? cipher : completeCipher(withAllOptions(created));
}
