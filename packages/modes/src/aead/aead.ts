// What the authenticated modes share.
import type { CipherEngine, MessageOptions, Mode } from '@cipherloom/core';
import { checkBytes, concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { createCipher } from '../frame/cipher.ts';
import { checkHeldSize, NOTHING } from '../frame/limits.ts';
import { allowOnly, chooseTagLength, requireBlocks } from '../frame/options.ts';
import { type MessageRules, wholeMessage } from '../frame/whole-message.ts';

/** Where a standard sets no bound that matters. */
export const MAX_IV_BYTES = 65_536;

export function checkAad(bytes: unknown): Uint8Array {
  checkBytes(bytes, 'The aad', 'INVALID_INPUT');
  checkHeldSize('encrypt', bytes.length);
  return bytes;
}

export const readOneAad = (aad: MessageOptions['aad']): Uint8Array => checkAad(aad ?? NOTHING);

export interface AeadParts extends Pick<MessageRules<Uint8Array>, 'ivSizes' | 'maxBytes'> {
  readonly name: string;
  readonly blockSizes: readonly number[];
  tagLengths(blockSize: number): readonly number[];
  readonly compose: Mode['compose'];
}

export function aeadMode({ name, blockSizes, tagLengths, compose, ...rules }: AeadParts): Mode {
  const messageRules = { ...rules, readAad: readOneAad };
  return {
    name,
    configure(options, subject) {
      requireBlocks(name, subject, blockSizes);
      allowOnly(name, options, 'tagLength');
      return {
        tagLength: chooseTagLength(name, options, tagLengths(subject.blockSize)),
        ivSize: 12,
        authenticated: true,
      };
    },
    compose,
    create: (source, description) => createCipher(source, description, wholeMessage(description, messageRules)),
  };
}

/** The plaintext when the tags agree. Otherwise it is wiped. */
export function verified(plaintext: Uint8Array, given: Uint8Array, expected: Uint8Array): Uint8Array | undefined {
  if (equalBytes(given, expected.subarray(0, given.length))) return plaintext;
  plaintext.fill(0);
  return undefined;
}

/** Transforms a message without its tag, and computes the full-length tag. */
export type Pass = (
  encrypting: boolean,
  input: Uint8Array,
  iv: Uint8Array,
  aad: Uint8Array,
) => [output: Uint8Array, tag: Uint8Array];

export function withTrailingTag(tagLength: number, pass: Pass): CipherEngine {
  return {
    encrypt(input, iv, aad) {
      const [ciphertext, tag] = pass(true, input, iv, aad);
      return concatBytes([ciphertext, tag.subarray(0, tagLength)]);
    },
    decrypt(input, iv, aad) {
      const [plaintext, tag] = pass(false, input.subarray(0, input.length - tagLength), iv, aad);
      return verified(plaintext, input.subarray(-tagLength), tag);
    },
  };
}
