// Not every tool turned a password into bytes as UTF-8.
import { choice, type Field, misconfigured } from '../contract/fields.ts';
import { decodeUtf8, fromLatin1, utf8, utf16le } from './text.ts';

export type PasswordEncoding = 'utf-8' | 'utf-16le' | 'latin1' | 'ascii';

const ENCODERS = {
  'utf-16le': utf16le,
  latin1: fromLatin1,
  // As .NET's Encoding.ASCII does.
  ascii: (text: string) => utf8(text.replace(/[\u0080-\uffff]/g, '?')),
};

export const passwordEncoding: Field<PasswordEncoding> = (value, name) =>
  choice(['utf-8', 'utf-16le', 'latin1', 'ascii'])(value, name);

export const passwordText: (password: Uint8Array) => string | undefined = decodeUtf8;

export function encodePassword(options: {
  readonly password?: Uint8Array;
  readonly passwordEncoding?: PasswordEncoding;
}): Uint8Array | undefined {
  const { password, passwordEncoding = 'utf-8' } = options;
  if (!password || passwordEncoding === 'utf-8') return password;
  const text = passwordText(password) ?? misconfigured('With passwordEncoding, the password must be text or its UTF-8');
  return ENCODERS[passwordEncoding](text);
}
