// OpenSSL's command line, which no option parser fits: one dash before long names, and any cipher as a flag.
import { UsageError } from '../errors.ts';
import { note } from '../terminal.ts';

const VALUES = ['in', 'out', 'pass', 'k', 'kfile', 'K', 'iv', 'S', 'md', 'iter', 'saltlen', 'bufsize'] as const;
const OUR_VALUES = ['password-file', 'password-env', 'policy', 'config', 'provider'] as const;

const SWITCHES = {
  e: { decrypt: false },
  d: { decrypt: true },
  a: { base64: true },
  base64: { base64: true },
  A: { oneLine: true },
  pbkdf2: { pbkdf2: true },
  salt: { noSalt: false },
  nosalt: { noSalt: true },
  nopad: { noPadding: true },
  p: { showKey: true },
  P: { showKey: true, thenStop: true },
  none: { none: true },
  list: { list: true },
  ciphers: { list: true },
  v: { verbose: true },
  h: { help: true },
  help: { help: true },
};

/** OpenSSL needs these named to run old ciphers. We do not. */
const OPENSSL_PROVIDERS = ['legacy', 'default', 'base'];

/** May be a flag run together with its secret, so no error quotes it. Two ciphers start the same way. */
const JOINED_SECRET = /^(?:k(?!asumi|hazad)|K(?!ASUMI|asumi|hazad)|pass)/;

type Switch =
  | 'none'
  | 'list'
  | 'verbose'
  | 'decrypt'
  | 'base64'
  | 'oneLine'
  | 'pbkdf2'
  | 'noSalt'
  | 'noPadding'
  | 'showKey'
  | 'thenStop'
  | 'help';

export type EncFlags = Partial<
  Record<(typeof VALUES | typeof OUR_VALUES)[number], string> & Record<Switch, boolean>
> & {
  /** Every other flag. As in OpenSSL 3.0, the last one counts. */
  readonly ciphers: string[];
  readonly providers: string[];
};

export function parseArguments(args: readonly string[]): EncFlags {
  const flags: EncFlags = { ciphers: [], providers: [] };
  for (let at = 0; at < args.length; at++) {
    const [, name, attached] = /^--?([^=]+)(?:=(.*))?$/s.exec(args[at]) ?? [];
    // It is not quoted, since it may be the second word of a password.
    if (!name) throw new UsageError(`Argument ${at + 1} is not a flag`, 'Name files with -in and -out.');
    const valued = [...VALUES, ...OUR_VALUES].find((known) => known === name);
    if (valued) {
      const value = attached ?? args[++at];
      if (value === undefined) throw new UsageError(`-${name} needs a value`);
      if (valued !== 'provider') flags[valued] = value;
      else if (!OPENSSL_PROVIDERS.includes(value)) flags.providers.push(...value.split(','));
    } else if (JOINED_SECRET.test(name)) {
      throw new UsageError(
        `Argument ${at + 1} is no flag of enc`,
        'Put a space between -k, -K or -pass and its value.',
      );
    } else if (attached !== undefined) throw new UsageError(`-${name} is unknown, or takes no value`);
    else if (Object.hasOwn(SWITCHES, name)) Object.assign(flags, SWITCHES[name as keyof typeof SWITCHES]);
    else flags.ciphers.push(name);
  }
  return flags;
}

export function positive(text: string | undefined, flag: string): number | undefined {
  if (text === undefined) return undefined;
  if (!/^[1-9]\d*$/.test(text)) throw new UsageError(`${flag} takes a positive whole number`);
  return Number(text);
}

/** Fills with zeros on the right or cuts off, as OpenSSL does. */
export function fitHex(text: string | undefined, flag: string, size: number): Buffer | undefined {
  if (text === undefined) return undefined;
  const digits = text.slice(0, 2 * size);
  if (/[^\da-f]/i.test(digits)) throw new UsageError(`${flag} takes hex digits`);
  if (text.length < 2 * size) note(`warning: ${flag} is too short, so it is filled up to ${size} bytes with zeros.`);
  if (text.length > 2 * size) note(`warning: ${flag} is too long, so only its first ${size} bytes count.`);
  return Buffer.from(digits.padEnd(2 * size, '0'), 'hex');
}
