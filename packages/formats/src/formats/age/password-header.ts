// The header of a file under a password, which always has the same four lines. Handling it here spares loading the
// `age-encryption` package, whose curves hold the event loop for tens of milliseconds.
import { hkdf, hmac } from '@cipherloom/digest';
import type { Stanza } from 'age-encryption';
import { base64 } from '../../encoding/strict-base64.ts';
import { latin1, utf8 } from '../../encoding/text.ts';

export const VERSION_LINE = 'age-encryption.org/v1\n';

const PASSWORD_HEADER = /^age-encryption\.org\/v1\n-> (scrypt [!-~]+ \d+)\n(.{43})\n--- .{43}\n$/;

export function writePasswordHeader({ args, body }: Stanza, fileKey: Uint8Array): Uint8Array {
  const covered = `${VERSION_LINE}-> ${args.join(' ')}\n${latin1(base64.encode(body))}\n---`;
  const macKey = hkdf('sha256', fileKey, { info: 'header', length: 32 });
  const mac = hmac('sha256', macKey, covered);
  macKey.fill(0);
  return utf8(`${covered} ${latin1(base64.encode(mac))}\n`);
}

/** Undefined for a header of any other form. Its MAC is not checked yet. */
export function readPasswordStanza(header: Uint8Array): Stanza | undefined {
  const [, args, digits] = PASSWORD_HEADER.exec(latin1(header)) ?? [];
  const body = args ? base64.decode(utf8(digits)) : undefined;
  return body && { args: args.split(' '), body };
}
