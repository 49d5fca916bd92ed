// Things that people bring which are no message of ours, with what opens each.
import { detectTextEncoding } from '@cipherloom/core/bytes';
import { latin1 } from './text.ts';

/** Each pattern is too long for random bytes to match. Each text completes "the input". */
const FOREIGN: readonly (readonly [RegExp, string])[] = [
  [/^-----BEGIN PGP MESSAGE/m, 'is an OpenPGP message: use gpg --decrypt, or pgp_sym_decrypt if PostgreSQL wrote it'],
  [/^-----BEGIN PGP/m, 'is an OpenPGP key or signature: use gpg'],
  [
    // biome-ignore lint/suspicious/noControlCharactersInRegex: the packets that start a binary OpenPGP message
    /^[\x8c\xc3][\x0d\x1e\x2e]\x04[\x01-\x0d]\x03[\x01-\x0b]|^(?:\x84\x5e|\xc1\x5e|\x85[\x01\x02][\x0c\x8c]|\xc1[\xc0\xc1][\x4c\xcc])\x03[\s\S]{8}(?:\x01[\x07\x08\x0b\x0c\x0f\x10]|\x12\x01\x07)/,
    'is a binary OpenPGP message: use gpg --decrypt, or pgp_sym_decrypt if PostgreSQL wrote it',
  ],
  [/^-----BEGIN OPENSSH PRIVATE KEY/m, 'is an OpenSSH private key: use ssh-keygen -p'],
  [
    /^-----BEGIN ENCRYPTED PRIVATE KEY|^Proc-Type: 4,ENCRYPTED/m,
    'is a PEM private key under a passphrase: use cipherloom/pubkey or openssl pkey',
  ],
  [/^-----BEGIN (?:PKCS7|CMS)/m, 'is a CMS (PKCS#7) message in PEM: use openssl cms'],
  [
    /^-----BEGIN (?!AGE )[A-Z]/m,
    'is a PEM key or certificate, not an encrypted message: use cipherloom/pubkey or openssl',
  ],
  // biome-ignore lint/suspicious/noControlCharactersInRegex: a magic number
  [/^PK\x03\x04/, 'is a ZIP archive or an Office file: use 7z or unzip, which ask for any password'],
  [/^7z\xbc\xaf'|^Rar!./s, 'is a 7-Zip or RAR archive: use 7z, which asks for any password'],
  [/^%PDF-/, 'is a PDF file: use qpdf --decrypt'],
  [/^\xd0\xcf.\xe0\xa1\xb1/s, 'is an Office file: if it has a password, use Office or msoffcrypto-tool'],
  [/^.\xd9\xa2\x9a.\xfb\x4b\xb5/s, 'is a KeePass database: use KeePass or keepassxc-cli'],
  [/^LUKS\xba\xbe/, 'is a LUKS volume: use cryptsetup'],
  [/^\xfe\xed\xfe\xed|^\xce\xce\xce\xce/, 'is a Java key store: use keytool'],
  [/^\0GITCRYPT/, 'is a git-crypt file: use git-crypt unlock'],
  [/^VimCrypt~/, 'is a file that Vim encrypted: use vim'],
  [/ENC\[AES256_GCM,data:/, 'is a SOPS file: use sops decrypt'],
  [
    /[\w\]"'][ \t]*[=:>][ \t]*["']?ENC\([\w+/=]+\)/,
    'is a configuration file with Jasypt ENC(...) values: give one value, such as ENC(...) without its name',
  ],
  [/^\s*\$(?:2[abxy]|argon2(?:id|i|d)|[156y]|pbkdf2[\w-]*)\$/, 'is a password hash, which nothing can decrypt'],
];

const LOOKED_AT = 32 * 1024;

/** What the input is and what to use on it, if that is known. Completes "the input". */
export function describeForeign(input: Uint8Array | string): string | undefined {
  const text = typeof input === 'string' ? input : narrow(input.subarray(0, LOOKED_AT));
  const unmarked = text.replace(/^\xef\xbb\xbf/, '');
  return FOREIGN.find(([pattern]) => pattern.test(unmarked))?.[1];
}

/** Whether an error's message already says what the input is and what to use on it. */
export const namesForeign = (message: string): boolean => FOREIGN.some(([, what]) => message.endsWith(what));

function narrow(bytes: Uint8Array): string {
  const encoding = detectTextEncoding(bytes);
  return encoding === 'utf-8' ? latin1(bytes) : new TextDecoder(encoding).decode(bytes);
}
