// `encrypt --column` and `decrypt --column`: each value becomes a JWE token, and back.
import { isUtf8 } from 'node:buffer';
import { CipherloomError } from '@cipherloom/core';
import { type JweOptions, type PreparedJwe, prepareJwe } from '@cipherloom/formats';
import type { OpenedToken } from '@cipherloom/formats/internal';
import { UsageError } from '../errors.ts';
import { openInput } from '../io/input.ts';
import { type OutputFlags, prepareOutput } from '../io/output.ts';
import { withProgress } from '../io/progress.ts';
import { givenKey, type KeyFlags, missingJweKey } from '../messages/key-flags.ts';
import { type LoomFlags, loomFrom } from '../options.ts';
import { counted, note } from '../terminal.ts';
import type { TableFlags } from './flags.ts';
import { type Convert, describeTally, newTally, rewrite } from './rewrite.ts';
import { JSON_TYPE, looksLikeToken, meansNothing, type Value, ValueError } from './table.ts';
import { CHARSET_ADVICE, type CodePage, loadCodePage } from './text.ts';

type Flags = TableFlags & KeyFlags & OutputFlags & LoomFlags & Pick<JweOptions, 'context' | 'kid'>;

const COLUMN_FLAGS =
  /^(column|table|separator|headerLine|charset|key\w+|output|force|context|kid|config|provider|policy)$/;

/** Undefined unless it is a token for these keys and this context. */
export function tryOpen(tokens: PreparedJwe, text: string): OpenedToken | undefined {
  try {
    return looksLikeToken(text) ? tokens.open(text.trim()) : undefined;
  } catch (error) {
    if (error instanceof CipherloomError) return undefined;
    throw error;
  }
}

const encrypting =
  (tokens: PreparedJwe, onOtherToken: () => void): Convert =>
  ({ text, isJson }) => {
    if (text === '') return 'empty';
    if (tryOpen(tokens, text)) return 'done';
    if (looksLikeToken(text) && text.split('.').length === 5) onOtherToken();
    return { text: tokens.encrypt(text, isJson ? JSON_TYPE : undefined) };
  };

/** A value that `migrate` took over from another system may be in that system's code page. */
function asValue({ plaintext, contentType }: OpenedToken, codePage?: CodePage): Value {
  const bytes = Buffer.from(plaintext);
  const text = isUtf8(bytes) ? bytes.toString() : codePage?.decode(bytes);
  if (text === undefined) throw new ValueError(`The decrypted value is not UTF-8. If it is text, ${CHARSET_ADVICE}`);
  return { text, isJson: contentType === JSON_TYPE };
}

const decrypting =
  (tokens: PreparedJwe, codePage?: CodePage): Convert =>
  ({ text }) => {
    if (meansNothing(text)) return 'empty';
    if (!looksLikeToken(text)) throw new ValueError('The value is not a JWE token');
    return asValue(tokens.open(text.trim()), codePage);
  };

function checkFlags(flags: Flags): void {
  const [name] =
    Object.entries(flags).find(([flag, value]) => !COLUMN_FLAGS.test(flag) && `${flag} ${value}` !== 'format jwe') ??
    [];
  if (!name) return;
  throw new UsageError(
    `--${name.replace(/[A-Z]/g, '-$&').toLowerCase()} does not go with --column, whose values are JWE tokens under a key`,
    "For a column of another tool's values, use cipherloom migrate.",
  );
}

export async function convertColumns(
  verb: 'encrypt' | 'decrypt',
  file: string | undefined,
  flags: Flags,
): Promise<void> {
  checkFlags(flags);
  const [loom, key] = await Promise.all([loomFrom(flags), givenKey(flags)]);
  if (!key) missingJweKey('--column needs --key-file or --key-env');
  const tokens = prepareJwe({ ...key, context: flags.context, kid: flags.kid, loom });
  let otherTokens = 0;
  const isEncrypting = verb === 'encrypt';
  const convert = isEncrypting
    ? encrypting(tokens, () => otherTokens++)
    : decrypting(tokens, await loadCodePage(flags.charset));
  const input = await openInput(file);
  const output = prepareOutput(flags.output, { force: flags.force });
  const tally = newTally();
  await output.write(rewrite(withProgress(input, output), { ...flags, refuseWideRows: isEncrypting }, convert, tally));
  if (otherTokens > 0) {
    note(`Warning: ${counted(otherTokens, 'token')} of another key or context got a second layer of encryption.`);
    note('To change the key or context instead, use cipherloom migrate.');
  }
  note(`${describeTally(tally, isEncrypting ? 'Encrypted' : 'Decrypted', 'encrypted')}.`);
}
