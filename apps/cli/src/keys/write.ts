// `key generate` and `key convert`.
import { type DnskeyFields, DsaKey, type ExportOptions, RsaKey } from 'cipherloom/pubkey';
import { UsageError } from '../errors.ts';
import { type OutputFlags, prepareOutput } from '../io/output.ts';
import { givenPassword, type PasswordFlags, readPassword } from '../io/password.ts';
import type { LoomFlags } from '../options.ts';
import { type AnyKey, type KeyFileFlags, policyFrom, readKeyFile } from './key-file.ts';

export const PRIVATE_FORMATS = ['pkcs8', 'pkcs1-private', 'dsa-private', 'jwk'] as const;
export const PUBLIC_FORMATS = ['spki', 'pkcs1-public', 'dnskey'] as const;

type Format = (typeof PRIVATE_FORMATS)[number] | (typeof PUBLIC_FORMATS)[number];

interface WriteFlags extends OutputFlags, DnskeyFields {
  readonly format?: Format;
  readonly der?: boolean;
  readonly encrypt?: boolean;
}

interface GenerateFlags extends WriteFlags, LoomFlags, PasswordFlags {
  readonly type: 'rsa' | 'dsa';
  readonly bits?: number;
  readonly exponent?: number;
}

interface ConvertFlags extends WriteFlags, KeyFileFlags {
  readonly public?: boolean;
  readonly unencrypted?: boolean;
  readonly newPasswordFile?: string;
  readonly newPasswordEnv?: string;
}

const holdsSecrets = (key: AnyKey, format: Format): boolean =>
  key.isPrivate && PRIVATE_FORMATS.some((name) => name === format);

function serialize(key: AnyKey, format: Format, flags: WriteFlags, passphrase?: Uint8Array): Uint8Array {
  const { der, name, algorithm } = flags;
  const fields = { name, flags: flags.flags, algorithm };
  if (format !== 'dnskey' && Object.values(fields).some((value) => value !== undefined)) {
    throw new UsageError('--name, --flags and --algorithm go with --format dnskey');
  }
  if (der && (format === 'jwk' || format === 'dnskey'))
    throw new UsageError(`${format} is text, and has no --der form`);
  if (passphrase && format === 'jwk') {
    throw new UsageError('A JWK cannot have a password', 'Use pkcs8, or convert with --public or --unencrypted.');
  }
  // The library refuses a format that is not for this type of key.
  const write = key.export.bind(key) as (format: Format, options: ExportOptions | DnskeyFields) => unknown;
  const written = write(format, format === 'dnskey' ? fields : { encoding: der ? 'der' : undefined, passphrase });
  if (written instanceof Uint8Array) return written;
  return Buffer.from(`${typeof written === 'string' ? written.trimEnd() : JSON.stringify(written, null, 2)}\n`);
}

/** Undefined unless the flags ask for encryption. */
async function newPassword(flags: PasswordFlags, prompt?: boolean, instead?: string): Promise<Uint8Array | undefined> {
  if (!prompt && flags.passwordFile === undefined && flags.passwordEnv === undefined) return undefined;
  return readPassword(flags, { isNew: true, label: 'New password', instead });
}

export async function generate(flags: GenerateFlags): Promise<void> {
  const { type, bits, exponent, format = 'pkcs8' } = flags;
  if (type === 'dsa' && exponent !== undefined) throw new UsageError('--exponent is for RSA keys');
  const policy = await policyFrom(flags);
  const output = prepareOutput(flags.output, { force: flags.force, binary: flags.der, secret: true });
  const passphrase = await newPassword(flags, flags.encrypt);
  const key = type === 'rsa' ? RsaKey.generate({ bits, exponent, policy }) : DsaKey.generate({ bits, policy });
  await output.write([serialize(key, format, flags, passphrase)]);
}

export async function convert(path: string | undefined, flags: ConvertFlags): Promise<void> {
  const place = { force: flags.force, binary: flags.der };
  // Fails before any prompt. Whether the file will be secret is known only once the key is read.
  prepareOutput(flags.output, place);
  const file = await readKeyFile(path, flags);
  const key = flags.public ? file.key.toPublic() : file.key;
  const format = flags.format ?? (key.isPrivate ? 'pkcs8' : 'spki');
  const secret = holdsSecrets(key, format);
  const replacement = await newPassword(
    { passwordFile: flags.newPasswordFile, passwordEnv: flags.newPasswordEnv },
    flags.encrypt,
    '--new-password-file FILE or --new-password-env NAME',
  );
  if (replacement && !secret) throw new UsageError('Only a private key can have a password');
  // Once a password is in play, only --unencrypted writes the secrets in the clear.
  const staysLocked = secret && !flags.unencrypted;
  const passphrase = staysLocked ? (replacement ?? file.passphrase ?? (await givenPassword(flags, true))) : undefined;
  await prepareOutput(flags.output, { ...place, secret }).write([serialize(key, format, flags, passphrase)]);
}
