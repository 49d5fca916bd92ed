// The flags that `sign` and `verify` share.
import type { DsaSignOptions, RsaSignOptions } from 'cipherloom/pubkey';
import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import { wholeNumber } from '../options.ts';
import { type AnyKey, type KeyFileFlags, withKeyFileFlags } from './key-file.ts';

export interface SchemeFlags extends KeyFileFlags, RsaSignOptions {
  readonly key: string;
  readonly raw?: boolean;
}

export function withSchemeFlags(command: Command, key: string): Command {
  command
    .argument('[file]', 'the message (default: standard input)')
    .requiredOption('-k, --key <file>', key)
    .option('--hash <name>', 'md5, sha1, sha224, sha256, sha384, sha512, ripemd160 or whirlpool (default: sha256)')
    .addOption(new Option('--padding <name>', 'RSA only (default: pkcs1)').choices(['pkcs1', 'pss']))
    .option('--salt-length <bytes>', "PSS only (default: the hash's size to sign, any to verify)", wholeNumber)
    .option('--raw', 'DSA only: the signature is r and then s, not DER');
  return withKeyFileFlags(command);
}

export function schemeFor(key: AnyKey, flags: SchemeFlags): RsaSignOptions & DsaSignOptions {
  const { hash, padding, saltLength, raw } = flags;
  if (key.type === 'rsa') {
    if (raw) throw new UsageError('--raw is for DSA, and this key is RSA');
    if (saltLength !== undefined && padding !== 'pss') throw new UsageError('--salt-length goes with --padding pss');
    return { hash, padding, saltLength };
  }
  if (padding || saltLength !== undefined) {
    throw new UsageError('--padding and --salt-length are for RSA, and this key is DSA');
  }
  return { hash, encoding: raw ? 'raw' : 'der' };
}
