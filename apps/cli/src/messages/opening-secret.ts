// Which kind of secret opens a message, so that nobody types a password where none would help.
import { UsageError } from '../errors.ts';
import { readPassword } from '../io/password.ts';
import type { Secrets } from './secrets.ts';

type Kind = 'password' | 'identities' | 'key';

/** How many bytes of a message tell. */
export const MESSAGE_START = 4096;

const NEEDS: Readonly<Record<Kind, string>> = {
  password: 'is under a password, so it takes neither a key nor an identity',
  identities: 'is an age file for recipients: name an identity file with -i',
  key: 'is a JWE token: give its key with --key-file or --key-env',
};

/** Ansible Vault, Fernet, and Rails with GCM or CBC. */
const FRAMEWORK_MESSAGE = /\$ANSIBLE_VAULT;|^gAAAAA|--[\w+/%-]{16,}--[\w+/%=-]{22,}$|--[\da-f]{40}$/;

/**
 * Only a first look, which sees through any encoding by dropping all but the visible characters.
 * `either` is a message that describes itself and takes a password or a key.
 */
export function kindOf(start: Buffer): Kind | 'either' | undefined {
  const text = start.toString('latin1').replace(/[^!-~]|["'`]/g, '');
  if (/^e[wy][\w-]{8,}\./.test(text)) return 'key';
  const digits = text.replace('-----BEGINAGEENCRYPTEDFILE-----', '');
  for (const reading of [
    text,
    ...(['base64', 'hex'] as const).map((code) => Buffer.from(digits, code).toString('latin1')),
  ]) {
    if (/^\{\s*"?\w+"?\s*:/.test(reading)) return 'either';
    const [, stanza] = /^age-encryption\.org\/v1\n?-> ?(.{6})/.exec(reading) ?? [];
    if (stanza) return stanza === 'scrypt' ? 'password' : 'identities';
  }
  return FRAMEWORK_MESSAGE.test(text) ? 'either' : undefined;
}

/** Of the secrets given, the one that this message takes; or else a password from the prompt. */
export async function openingSecret(format: string | undefined, start: Buffer, given?: Secrets): Promise<Secrets> {
  const describesItself = format === undefined || format === 'age' || format === 'jwe';
  const kind = describesItself ? kindOf(start) : undefined;
  if (!given && (!describesItself || kind === 'password' || kind === 'either'))
    return { password: await readPassword({}) };
  if (!kind || kind === 'either') return given ?? {};
  const secret = kind === 'key' && given?.keys ? 'keys' : kind;
  if (!given?.[secret]) throw new UsageError(`The input ${NEEDS[kind]}`);
  return { [secret]: given[secret] };
}
