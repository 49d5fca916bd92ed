// Identities and recipients, as age-keygen writes them.
import { CipherloomError } from '@cipherloom/core';
import { decodeText, isBytes } from '@cipherloom/core/bytes';
import { type Field, wrongType } from '../../contract/fields.ts';
import { loadAge } from './load.ts';

/** A key, or the content of a file with one key to a line and `#` comments, or a list of those. */
export type AgeKeys = string | Uint8Array | readonly (string | Uint8Array)[];

export interface AgeKeyPair {
  /** The secret half, `AGE-SECRET-KEY-1…`. */
  readonly identity: string;
  /** The public half, `age1…`. */
  readonly recipient: string;
}

const invalidKey = (message: string): CipherloomError => new CipherloomError('INVALID_KEY', message);

export const keyList: Field<readonly string[]> = (value, name) => {
  const keys = [value].flat().flatMap((entry) => {
    if (!isBytes(entry) && typeof entry !== 'string') wrongType(name, 'text or a list of texts', entry);
    const lines = (isBytes(entry) ? decodeText(entry, `The file of ${name}`) : entry).split(/[\r\n]+/);
    return lines.map((line) => line.trim()).filter((line) => line && !line.startsWith('#'));
  });
  if (keys.length === 0) throw invalidKey(`The list of ${name} holds no key`);
  return keys;
};

type Kind = 'recipient' | 'identity';

function whatIsWrong(key: string, kind: Kind): string {
  if (/^(ssh-|-----BEGIN OPENSSH)/.test(key)) return 'is an SSH key, and only native age keys are supported';
  if (/^(-----BEGIN AGE|age-encryption\.org)/.test(key)) return 'is itself an encrypted file: decrypt it first';
  if (key.startsWith('AGE-PLUGIN-')) return 'needs an age plugin, and plugins are not supported';
  const found = key.startsWith('age1') ? 'recipient' : key.startsWith('AGE-SECRET-KEY-') ? 'identity' : undefined;
  if (found === kind) return 'is mistyped, cut short or of an unknown type';
  if (found === 'identity') return 'is a secret identity: encrypt to its public half, which starts with age1';
  if (found === 'recipient') return 'is a public recipient: decrypting takes the half that starts with AGE-SECRET-KEY-';
  return `does not start with ${kind === 'recipient' ? 'age1' : 'AGE-SECRET-KEY-'}`;
}

/** The package computes X25519 there, and does not fall back when it is missing. */
function requireSubtle(): void {
  if (globalThis.crypto?.subtle) return;
  throw new CipherloomError(
    'UNSUPPORTED',
    'age keys need crypto.subtle, which a page has only over HTTPS or on localhost',
  );
}

/** The package's own errors quote the key, so none of them is passed on. */
export function addKeys(keys: readonly string[], kind: Kind, add: (key: string) => void): void {
  if (keys.length > 0) requireSubtle();
  for (const [index, key] of keys.entries()) {
    try {
      add(key);
    } catch {
      throw invalidKey(`The age ${kind}${keys.length > 1 ? ` in place ${index + 1}` : ''} ${whatIsWrong(key, kind)}`);
    }
  }
}

const isPostQuantum = (recipient: string): boolean => /^age1(tag)?pq1/.test(recipient);

/** So that a run over many files warns once. */
let lastWarnedFor: string | undefined;

/** Every recipient gets the same file key, so the weakest one decides. */
export function warnIfMixed(recipients: readonly string[]): void {
  if (!recipients.some(isPostQuantum) || recipients.every(isPostQuantum) || lastWarnedFor === recipients.join()) return;
  lastWarnedFor = recipients.join();
  const message =
    'The recipients mix post-quantum keys (age1pq1) with others, so the file is not safe from a quantum computer.';
  const { process } = globalThis as { process?: { emitWarning?(message: string, type: string): void } };
  if (process?.emitWarning) process.emitWarning(message, 'CipherloomWarning');
  else console.warn(message);
}

/** A new X25519 key pair. */
export async function generateAgeKey(): Promise<AgeKeyPair> {
  requireSubtle();
  const age = await loadAge();
  const identity = await age.generateX25519Identity();
  return { identity, recipient: await age.identityToRecipient(identity) };
}

/** The public half of each identity. */
export async function ageRecipients(identities: AgeKeys): Promise<string[]> {
  const keys = keyList(identities, 'identities');
  const age = await loadAge();
  const checker = new age.Decrypter();
  addKeys(keys, 'identity', (key) => checker.addIdentity(key));
  return Promise.all(keys.map(age.identityToRecipient));
}
