// Turns each value of a table's columns into a JWE token, and back.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { toHex } from '@cipherloom/core/bytes';
import { type ByteSource, type JweOptions, type PreparedJwe, prepareJwe } from '@cipherloom/formats';
import { ValueError } from '../errors.ts';
import { asUtf8 } from '../evidence/text.ts';
import { fromBytea, meansNothing, tokenIn } from '../values/spellings.ts';
import { counted } from '../words.ts';
import { CHARSET_ADVICE, type CodePage, loadCodePage } from './code-page.ts';
import { BYTES_TYPE, JSON_TYPE, textTypeOf, UNESCAPED_TYPE } from './content-types.ts';
import { newTally, type TableOptions, type Tally } from './options.ts';
import { type Convert, rewrite } from './rewrite.ts';
import type { Value } from './table.ts';

export interface ColumnOptions extends TableOptions, JweOptions {
  readonly loom: Registry;
  /** Say so if you throw the output away after a failure. JSON Lines rows then need not wait for each key to show up. */
  readonly canRetract?: boolean;
}

interface Converted {
  /** The new table. It fails at its end if a value did, and gives nothing from that value's batch of rows on. */
  readonly output: AsyncIterable<Uint8Array>;
  /** Complete when the output has ended. */
  readonly tally: Readonly<Tally>;
}

const contentOf = ({ text, isBytea }: Value): string | Uint8Array => (isBytea && fromBytea(text)) || text;

function opens(tokens: PreparedJwe, token: string): boolean {
  try {
    tokens.open(token);
    return true;
  } catch (error) {
    if (error instanceof CipherloomError) return false;
    throw error;
  }
}

const encrypting =
  (tokens: PreparedJwe, onOtherToken: () => void): Convert =>
  (value) => {
    if (value.text === '') return 'empty';
    const content = contentOf(value);
    const token = tokenIn(content);
    if (token && opens(tokens, token)) return 'done';
    if (token?.split('.').length === 5) onOtherToken();
    if (value.isBytea) return { text: tokens.encrypt(content, BYTES_TYPE) };
    return { text: tokens.encrypt(content, value.isJson ? JSON_TYPE : textTypeOf(value, value.text)) };
  };

const decrypting =
  (tokens: PreparedJwe, codePage?: CodePage): Convert =>
  (value) => {
    if (meansNothing(value.text)) return 'empty';
    const bytes = fromBytea(value.text);
    const token = tokenIn(bytes ?? value.text);
    if (!token) throw new ValueError('The value is not a JWE token');
    const { plaintext, contentType } = tokens.open(token);
    if (bytes || contentType === BYTES_TYPE) return { text: `\\x${toHex(plaintext)}`, isUnescaped: true };
    // A value that was migrated from another system may be in that system's code page.
    const text = asUtf8(plaintext) ?? codePage?.decode(plaintext);
    if (text === undefined) throw new ValueError(`The decrypted value is not UTF-8. If it is text, ${CHARSET_ADVICE}`);
    return { text, isJson: contentType === JSON_TYPE, isUnescaped: contentType === UNESCAPED_TYPE };
  };

function withTokens(
  { key, keys, kid, context, loom }: ColumnOptions,
  use: (tokens: PreparedJwe, tally: Tally) => AsyncIterable<Uint8Array>,
): Converted {
  const [tokens, tally] = [prepareJwe({ key, keys, kid, context, loom }), newTally()];
  async function* output(): AsyncIterable<Uint8Array> {
    try {
      yield* use(tokens, tally);
    } finally {
      tokens.destroy();
    }
  }
  return { output: output(), tally };
}

/** Encrypts each value of the columns. Every other byte of the table is copied. */
export function encryptColumns(input: ByteSource, options: ColumnOptions): Converted {
  const { report = console.warn } = options;
  return withTokens(options, async function* (tokens, tally) {
    let others = 0;
    yield* rewrite(
      input,
      { ...options, takesAnyValue: true },
      encrypting(tokens, () => others++),
      tally,
    );
    if (others === 0) return;
    report(`Warning: ${counted(others, 'token')} of another key or context got a second layer of encryption.`);
    report('To change the key or context instead, migrate the table.');
  });
}

export function decryptColumns(input: ByteSource, options: ColumnOptions): Converted {
  return withTokens(options, async function* (tokens, tally) {
    const convert = decrypting(tokens, await loadCodePage(options.charset));
    yield* rewrite(input, { ...options, takesOnlyTokens: true }, convert, tally);
  });
}
