// The secret that a message is written or opened with: a password, a key or age identities.
import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import { givenPassword, type PasswordFlags, withPasswordFlags } from '../io/password.ts';
import { readSecretFile } from '../io/secret-file.ts';
import { givenBareKey, givenKey, type KeyFlags, withKeyFlags } from './key-flags.ts';

export interface MacKeyFlags {
  readonly macKeyFile?: string;
  readonly macKeyEnv?: string;
}

export interface SecretFlags extends PasswordFlags, KeyFlags, MacKeyFlags {
  readonly identity?: readonly string[];
}

export interface Secrets {
  readonly password?: Uint8Array;
  readonly key?: Uint8Array;
  readonly keys?: string;
  readonly identities?: readonly Uint8Array[];
}

/** For a flag that may be repeated. */
export const collect = (value: string, earlier: readonly string[] = []): string[] => [...earlier, value];

export const withSecretFlags = (command: Command): Command => withKeyFlags(withPasswordFlags(command));

export const withIdentityFlag = (command: Command): Command =>
  command.option(
    '-i, --identity <file>',
    'open age files with the secret keys in this file (may be repeated)',
    collect,
  );

export const withMacKeyFlags = (command: Command): Command =>
  command
    .addOption(
      new Option('--mac-key-file <file>', "read a custom recipe's separate HMAC key from this file").conflicts(
        'macKeyEnv',
      ),
    )
    .option('--mac-key-env <name>', 'read the same from this environment variable');

/** As the `custom` format takes it. */
export async function givenMacKey(
  { macKeyFile, macKeyEnv }: MacKeyFlags,
  isNew?: boolean,
): Promise<{ macKey?: Uint8Array }> {
  const macKey = await givenBareKey({ keyFile: macKeyFile, keyEnv: macKeyEnv }, isNew);
  return macKey ? { macKey } : {};
}

export const readKeyFiles = (paths: readonly string[], kind: 'identity' | 'recipient'): Promise<Uint8Array[]> =>
  Promise.all(paths.map((path) => readSecretFile(path, kind)));

/** The secrets that the flags name, if they name any. Never prompts. */
export async function givenSecrets(flags: SecretFlags, isNew?: boolean): Promise<Secrets | undefined> {
  const key = await givenKey(flags, isNew);
  const password = await givenPassword(flags, isNew);
  const identities = flags.identity && (await readKeyFiles(flags.identity, 'identity'));
  if (key && password) throw new UsageError('Give a password or a key, not both');
  return (key ?? password ?? identities) && { ...key, password, identities };
}
