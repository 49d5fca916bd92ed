// Reading an RSA or DSA key, for `key`, `sign` and `verify`.
import { CipherloomError, type Policy } from 'cipherloom/core';
import { type DsaKey, importKey, type RsaKey } from 'cipherloom/pubkey';
import type { Command } from 'commander';
import { CommandError, UsageError } from '../errors.ts';
import { nameOfInput, readSmallFile } from '../io/input.ts';
import { type PasswordFlags, readPassword, withPasswordFlags } from '../io/password.ts';
import { configFrom, type LoomFlags, wholeNumber, withLoomFlags } from '../options.ts';

export type AnyKey = RsaKey | DsaKey;

export interface KeyFileFlags extends LoomFlags, PasswordFlags {
  readonly maxIterations?: number;
}

export interface KeyFile {
  readonly key: AnyKey;
  /** What unlocked it, if it was encrypted. */
  readonly passphrase?: Uint8Array;
}

export const withKeyFileFlags = (command: Command): Command =>
  withLoomFlags(withPasswordFlags(command)).option(
    '--max-iterations <count>',
    'the most that an encrypted key may ask for (default: 2000000)',
    wholeNumber,
  );

export async function policyFrom(flags: LoomFlags): Promise<Policy | undefined> {
  if (flags.provider?.includes('node') === false) throw new UsageError('Only the node provider has RSA and DSA');
  return (await configFrom(flags)).policy;
}

/** Asks for a password only if the key turns out to need one. */
export async function readKeyFile(path: string | undefined, flags: KeyFileFlags): Promise<KeyFile> {
  const options = { policy: await policyFrom(flags), maxIterations: flags.maxIterations };
  const name = nameOfInput(path);
  const content = await readSmallFile(path);

  async function open(passphrase?: Uint8Array): Promise<KeyFile> {
    try {
      return { key: importKey(content, { ...options, passphrase }), passphrase };
    } catch (error) {
      if (!(error instanceof CipherloomError) || ['POLICY', 'INVALID_CONFIG'].includes(error.code)) throw error;
      if (error.code === 'DECRYPTION_FAILED' && !passphrase) {
        return open(await readPassword(flags, { label: 'Password of the key' }));
      }
      throw new CommandError(`${name}: ${error.message.replace('maxIterations', '--max-iterations')}`);
    }
  }
  return open();
}
