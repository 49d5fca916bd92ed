// From OpenSSL's flags to a recipe, and back to the lines that -p prints.
import { type CipherDescription, CipherloomError, type Registry } from 'cipherloom/core';
import { evpBytesToKey, pbkdf2 } from 'cipherloom/digest';
import { CommandError, UsageError } from '../errors.ts';
import { note } from '../terminal.ts';
import { type EncFlags, fitHex, positive } from './arguments.ts';
import { namesPassword } from './password.ts';

export interface Settings {
  readonly format: 'openssl';
  readonly cipher: string;
  readonly kdf: 'evp' | 'pbkdf2';
  readonly digest: string;
  readonly iterations: number;
  readonly maxIterations: number;
  /** Whether the salt is in a header. */
  readonly salted: boolean;
  readonly saltLength: number;
  readonly salt?: Buffer;
  readonly key?: Buffer;
  readonly iv?: Buffer;
  readonly padding?: 'none';
  readonly encoding: 'binary' | 'base64';
  readonly lineLength?: number;
}

const MAGIC = 'Salted__';
const LONGEST_SALT = 16;

/** The key wraps have a standard IV, but OpenSSL derives one or asks for one all the same. */
const WRAP_IV_SIZES: Readonly<Record<string, number>> = { KW: 8, KWP: 4 };

function describeCipher(loom: Registry, name: string): CipherDescription {
  try {
    const description = loom.describe(name);
    return { ...description, ivSize: WRAP_IV_SIZES[description.mode] ?? description.ivSize };
  } catch (error) {
    if (!(error instanceof CipherloomError) || error.code !== 'UNKNOWN_ALGORITHM') throw error;
    throw new UsageError(`-${name} is neither a flag of enc nor a cipher`, error.message);
  }
}

export const encodingFrom = (flags: EncFlags): Pick<Settings, 'encoding' | 'lineLength'> => ({
  encoding: flags.base64 ? 'base64' : 'binary',
  lineLength: flags.oneLine ? 0 : undefined,
});

export function settingsFrom(flags: EncFlags, loom: Registry): Settings {
  const cipher = flags.ciphers[flags.ciphers.length - 1];
  const { keySize, ivSize, name } = flags.ciphers.map((one) => describeCipher(loom, one)).pop() as CipherDescription;
  if (flags.none) throw new UsageError('Give -none or a cipher, not both');
  const hasKey = flags.K !== undefined;
  if (hasKey && namesPassword(flags)) throw new UsageError('Give -K or a password, not both');
  if (hasKey && ivSize > 0 && flags.iv === undefined) throw new UsageError(`With -K, ${name} needs -iv`);
  if (ivSize === 0 && flags.iv !== undefined) note(`warning: ${name} has no IV, so -iv is ignored.`);

  const kdf = flags.pbkdf2 || flags.iter !== undefined ? 'pbkdf2' : 'evp';
  const iterations = positive(flags.iter, '-iter') ?? (kdf === 'pbkdf2' ? 10_000 : 1);
  const wantedSalt = positive(flags.saltlen, '-saltlen') ?? 8;
  const saltLength = kdf === 'pbkdf2' ? Math.min(wantedSalt, LONGEST_SALT) : 8;
  const usesSalt = !hasKey && !flags.noSalt;
  return {
    format: 'openssl',
    cipher,
    kdf,
    digest: flags.md ?? 'sha256',
    iterations,
    maxIterations: iterations,
    salted: usesSalt && flags.S === undefined,
    saltLength,
    salt: usesSalt ? fitHex(flags.S, '-S', saltLength) : undefined,
    key: fitHex(flags.K, '-K', keySize),
    iv: ivSize > 0 ? fitHex(flags.iv, '-iv', ivSize) : undefined,
    padding: flags.noPadding ? 'none' : undefined,
    ...encodingFrom(flags),
  };
}

function saltIn(start: Buffer, { encoding, saltLength }: Settings): Buffer {
  const digits = start.toString('latin1').replace(/[^\w+/-]/g, '');
  const header = encoding === 'base64' ? Buffer.from(digits, 'base64') : start;
  const end = MAGIC.length + saltLength;
  if (header.length >= end && header.toString('latin1').startsWith(MAGIC)) return header.subarray(MAGIC.length, end);
  throw new CommandError(`The input does not start with "${MAGIC}" and a salt`, 'Check -a, -nosalt and -S.');
}

/** `start` is the beginning of the ciphertext, as it is saved. */
export function keyLines(settings: Settings, loom: Registry, start: Buffer, password?: Uint8Array): string[] {
  const { keySize, ivSize } = describeCipher(loom, settings.cipher);
  const salt = settings.salted ? saltIn(start, settings) : settings.salt;
  const derive = settings.kdf === 'pbkdf2' ? pbkdf2 : evpBytesToKey;
  const sizes = { iterations: settings.iterations, length: keySize + ivSize };
  const derived = password && derive(settings.digest, password, salt ?? '', sizes);
  const values = {
    salt,
    key: settings.key ?? derived?.subarray(0, keySize),
    'iv ': settings.iv ?? derived?.subarray(keySize),
  };
  return Object.entries(values).flatMap(([name, bytes]) =>
    bytes?.length ? `${name}=${Buffer.from(bytes).toString('hex').toUpperCase()}` : [],
  );
}
