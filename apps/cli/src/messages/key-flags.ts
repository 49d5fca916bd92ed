// Keys come from a file or the environment: a JWK, a JWK set, or bare bytes in some encoding.
import { isUtf8 } from 'node:buffer';
import { decodeText, detectTextEncoding } from 'cipherloom/core/bytes';
import { type Command, Option } from 'commander';
import { CommandError, UsageError } from '../errors.ts';
import { nameOfInput } from '../io/input.ts';
import { passwordFromText, readVariable } from '../io/password.ts';
import { readSecretFile } from '../io/secret-file.ts';

const ENCODINGS = ['hex', 'base64', 'text', 'binary'] as const;

export interface KeyFlags {
  readonly keyFile?: string;
  readonly keyEnv?: string;
  readonly keyEncoding?: (typeof ENCODINGS)[number];
}

/** As the formats take them: bare bytes, or the text of a JWK or a JWK set. */
export type GivenKey = { readonly key: Uint8Array } | { readonly keys: string };

const PATTERNS = { hex: /^(?:0x)?(?:[\da-f]{2})+$/i, base64: /^(?:[\w+/-]{4})*(?:[\w+/-]{2}(?:==)?|[\w+/-]{3}=?)?$/ };

export const withKeyFlags = (command: Command): Command =>
  command
    .addOption(
      new Option('--key-file <file>', 'read a JWK, a JWK set or a bare key from this file').conflicts('keyEnv'),
    )
    .option('--key-env <name>', 'read the same from this environment variable')
    .addOption(new Option('--key-encoding <name>', 'how a bare key is written (default: detected)').choices(ENCODINGS));

/** Undefined for bytes that are no text. A key of random bytes may look like UTF-16, but not like ASCII in it. */
function textIn(content: Buffer): string | undefined {
  const encoding = detectTextEncoding(content);
  const text = new TextDecoder(encoding).decode(content);
  const isText = encoding === 'utf-8' ? isUtf8(content) && !/[^\P{Cc}\s]/u.test(text) : /^[\s!-~]*$/.test(text);
  return isText ? text : undefined;
}

function detect(digits: string, name: string): 'hex' | 'base64' {
  if (PATTERNS.hex.test(digits)) return 'hex';
  // Without its padding, base64 looks like any password. 43 characters are the usual form of a 32-byte key.
  if (PATTERNS.base64.test(digits) && (digits.endsWith('=') || digits.length === 43)) return 'base64';
  throw new CommandError(
    `The key in ${name} is not a JWK, hex or padded base64`,
    'Say what it is with --key-encoding base64, or --key-encoding text if the characters themselves are the key.',
    'Writing base64: or text: before the key does the same.',
  );
}

function parseKey(content: Buffer, name: string, stated: KeyFlags['keyEncoding']): GivenKey {
  const text = stated === 'binary' ? undefined : stated ? decodeText(content, name) : textIn(content);
  if (text === undefined) return { key: content };
  if (text.trim() === '') throw new CommandError(`There is no key in ${name}`);
  if (stated === 'text') return { key: Buffer.from(text.replace(/^[\r\n]+|[\r\n]+$/g, '')) };
  if (text.includes('AGE-SECRET-KEY-')) {
    throw new CommandError(
      `The key in ${name} is an age identity`,
      'Encrypt with -r RECIPIENT, and decrypt with -i FILE.',
    );
  }
  if (!stated && text.trim().startsWith('{')) return { keys: text };
  const [, prefix, rest] = (!stated && /^\s*(hex|base64|text):(.*)$/s.exec(text)) || [];
  if (prefix) return parseKey(Buffer.from(rest), name, prefix as KeyFlags['keyEncoding']);
  const digits = text.replace(/\s/g, '').replace(/^(["'])(.*)\1$/, '$2');
  const encoding = stated ?? detect(digits, name);
  if (encoding === 'binary' || !PATTERNS[encoding].test(digits))
    throw new CommandError(`The key in ${name} is not ${encoding}`);
  return { key: Buffer.from(encoding === 'hex' ? digits.replace(/^0x/i, '') : digits, encoding) };
}

async function readKey({ keyFile, keyEnv }: KeyFlags, isNew?: boolean): Promise<[Buffer, name: string] | undefined> {
  if (keyFile !== undefined) return [await readSecretFile(keyFile, 'key'), nameOfInput(keyFile)];
  if (keyEnv === undefined) return undefined;
  return [passwordFromText(readVariable(keyEnv, '--key-env'), `The key in $${keyEnv}`, isNew), `$${keyEnv}`];
}

/** The key that the flags name, if they name one. */
export async function givenKey(flags: KeyFlags, isNew?: boolean): Promise<GivenKey | undefined> {
  const source = await readKey(flags, isNew);
  return source && parseKey(...source, flags.keyEncoding);
}

/** For a search: the key if it can be decoded, and its text if nothing states how it is written. */
export async function pastedKey(flags: KeyFlags): Promise<{ decoded?: GivenKey; text?: Uint8Array } | undefined> {
  const source = await readKey(flags);
  if (!source) return undefined;
  const whole = flags.keyEncoding ? undefined : textIn(source[0]);
  const line = flags.keyFile === undefined ? whole : whole?.replace(/^[\r\n]+|[\r\n]+$/g, '');
  const isPlain = line?.trim() && !/[\r\n]|AGE-SECRET-KEY-|^\s*(\{|hex:|text:)/.test(line);
  const text = line && isPlain ? Buffer.from(line) : undefined;
  try {
    return { decoded: parseKey(...source, flags.keyEncoding), text };
  } catch (error) {
    if (text && error instanceof CommandError) return { text };
    throw error;
  }
}

export function missingJweKey(message: string): never {
  throw new UsageError(message, 'To make a key: cipherloom keygen --type jwe -o key.json');
}

/** For uses that have no key ring. */
export async function givenBareKey(flags: KeyFlags, isNew?: boolean): Promise<Uint8Array | undefined> {
  const given = await givenKey(flags, isNew);
  if (given && 'keys' in given) throw new CommandError('This command takes a bare key, not a JWK');
  return given?.key;
}
