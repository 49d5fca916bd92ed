// One definition under test, alone in a registry, with what the checks need to exercise it.
import {
  type Algorithm,
  type Cipher,
  type CipherDescription,
  type CipherSpec,
  createRegistry,
  type MessageOptions,
  type Provider,
  type Registry,
} from '@cipherloom/core';
import { allModes } from '@cipherloom/modes';
import { takesAad, takesWholeBlocks } from './answers/recorded-message.ts';
import type { CipherResult } from './report.ts';
import { difference, filler, isRefusal } from './sample.ts';

/** Bytes from a source other than the provider, in hex. An authenticated mode's tag is part of `ciphertext`. */
export interface KnownAnswer {
  readonly cipher: string;
  /** Leave it out for a bare block cipher. */
  readonly mode?: string;
  readonly rounds?: number;
  readonly tagLength?: number;
  readonly key: string;
  readonly iv?: string;
  readonly aad?: string;
  readonly plaintext: string;
  readonly ciphertext: string;
}

/** Another implementation to hold the subject to. */
export interface Reference {
  readonly name: string;
  readonly loom: Registry;
  /** False for a mode composed over the provider's own blocks, when nothing has vouched for those. */
  readonly independent: boolean;
}

export interface Subject {
  readonly kind: CipherResult['kind'];
  readonly definition: Algorithm;
  readonly loom: Registry;
  /** A block cipher is exercised as unpadded ECB. */
  readonly spec: CipherSpec;
  readonly description: CipherDescription;
  /** The lengths of key that it can serve here, ascending. For XTS these are two keys long. */
  readonly keyLengths: readonly number[];
  /** The key of the checks that need only one. */
  readonly key: Uint8Array;
  readonly references: readonly Reference[];
  readonly answers: readonly KnownAnswer[];
  /** Notes that `source` gave the same bytes under a key of this length. */
  vouch(source: string, keyLength: number): void;
}

export const registryOf = (provider: Provider): Registry =>
  createRegistry({ providers: [provider], modes: allModes, policy: 'legacy' });

export const messageFor = (description: CipherDescription, seed = 5): MessageOptions => ({
  ...(description.ivSize > 0 && { iv: filler(description.ivSize, seed) }),
  ...(takesAad(description) && { aad: filler(19, seed + 1) }),
});

/** Nine blocks, and a ragged end where the mode allows one. */
export const shortData = ({ blockSize, mode }: CipherDescription, seed: number): Uint8Array =>
  filler(9 * (blockSize > 1 ? blockSize : 16) + (takesWholeBlocks(mode) || mode === 'KW' ? 0 : 3), seed);

export async function withCipher<Result>(cipher: Cipher, use: (cipher: Cipher) => Promise<Result>): Promise<Result> {
  try {
    return await use(cipher);
  } finally {
    cipher.destroy();
  }
}

/** One message, and everything that decides its ciphertext. */
export interface Trial {
  readonly spec: CipherSpec;
  readonly key: Uint8Array;
  readonly data: Uint8Array;
  readonly message: MessageOptions;
}

/** Undefined when the registry declines the trial. */
export async function encryptIfServed(loom: Registry, trial: Trial): Promise<Uint8Array | undefined> {
  try {
    return await withCipher(loom.cipher(trial.spec, trial.key), (cipher) =>
      cipher.encryptAsync(trial.data, trial.message),
    );
  } catch (error) {
    if (isRefusal(error)) return undefined;
    throw error;
  }
}

export function expectBytes(actual: Uint8Array, expected: Uint8Array, what: string): void {
  const problem = difference(actual, expected);
  if (problem) throw new Error(`${what} (${problem})`);
}

/** `source` says where `ciphertext` came from. */
export async function expectBothWays(
  cipher: Cipher,
  { data, message }: Pick<Trial, 'data' | 'message'>,
  ciphertext: Uint8Array,
  source: string,
): Promise<void> {
  expectBytes(await cipher.encryptAsync(data, message), ciphertext, `encryption differs from ${source}`);
  expectBytes(await cipher.decryptAsync(ciphertext, message), data, `decryption differs from ${source}`);
}
