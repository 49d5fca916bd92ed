// `enc -a` with no cipher only encodes or decodes base64, and `enc -none` copies.
import type { Format } from 'cipherloom/formats';
import { UsageError } from '../errors.ts';
import type { EncFlags } from './arguments.ts';
import { namesPassword } from './password.ts';

const unchanged = <Data>(data: Data): Data => data;

/** A format that changes nothing, so that base64 is written and read just as it is around a ciphertext. */
export const noCipher: Format = {
  name: 'none',
  fields: {},
  secrets: {},
  prepare: () => ({
    encrypt: unchanged,
    decrypt: unchanged,
    encryptStream: unchanged,
    decryptStream: unchanged,
    output: { lineLength: 64 },
  }),
};

/** OpenSSL would write the input unencrypted in each of these cases. */
export function checkNoCipherIsMeant(flags: EncFlags): void {
  const hint = 'Add one as a flag, such as -aes-256-cbc.';
  const secrets = [flags.K, flags.iv, flags.S, flags.md, flags.iter, flags.pbkdf2, flags.showKey];
  if (namesPassword(flags) || secrets.some((value) => value !== undefined)) {
    throw new UsageError('No cipher is named, so nothing would be encrypted', hint);
  }
  if (!flags.base64 && !flags.none) throw new UsageError('No cipher is named', `${hint} For base64 alone, use -a.`);
}
