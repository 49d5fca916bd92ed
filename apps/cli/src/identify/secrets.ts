// The ways to take the one secret that `identify` is given.
import { UsageError } from '../errors.ts';
import { givenPassword, passwordFromText } from '../io/password.ts';
import { askHidden } from '../io/prompt.ts';
import { pastedKey } from '../messages/key-flags.ts';
import type { SecretFlags, Secrets } from '../messages/secrets.ts';

export interface SecretReading extends Pick<Secrets, 'password' | 'key' | 'keys'> {
  /** The flags with which another command reads the secret in this way. */
  readonly words: readonly string[];
}

const wordsFor = (flags: Readonly<Record<string, string | undefined>>): string[] =>
  Object.entries(flags).flatMap(([flag, value]) => (value === undefined ? [] : [flag, value]));

async function typedPassword(): Promise<Uint8Array | undefined> {
  if (!process.stderr.isTTY) return undefined;
  const [typed] = (await askHidden(['Password or key (or Enter to go without): '])) ?? [];
  return typed ? passwordFromText(typed, 'The password as typed') : undefined;
}

/** A key that reads as hex or base64 may still have been used as text, or hashed. The search tries that for passwords. */
export async function secretReadings(flags: SecretFlags, mayPrompt: boolean): Promise<SecretReading[]> {
  const { keyFile, keyEnv, keyEncoding, passwordFile, passwordEnv } = flags;
  const [pasted, password] = [await pastedKey(flags), await givenPassword(flags)];
  if (pasted && password) throw new UsageError('Give a password or a key, not both');
  if (!pasted) {
    const words = wordsFor({ '--password-file': passwordFile, '--password-env': passwordEnv });
    return [{ password: password ?? (mayPrompt ? await typedPassword() : undefined), words }];
  }
  const asKey = wordsFor({ '--key-file': keyFile, '--key-env': keyEnv, '--key-encoding': keyEncoding });
  const asPassword = wordsFor({ '--password-file': keyFile, '--password-env': keyEnv });
  return [
    ...(pasted.decoded ? [{ ...pasted.decoded, words: asKey }] : []),
    ...(pasted.text ? [{ password: pasted.text, words: asPassword }] : []),
  ];
}
