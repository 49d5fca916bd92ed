// `encrypt --column` and `decrypt --column`: each value becomes a JWE token, and back.
import { decryptColumns, encryptColumns } from 'cipherloom/migrate/node';
import { UsageError, withFlagAdvice } from '../errors.ts';
import { openInput } from '../io/input.ts';
import { type OutputFlags, prepareOutput } from '../io/output.ts';
import { withProgress } from '../io/progress.ts';
import { givenKey, type KeyFlags, missingJweKey } from '../messages/key-flags.ts';
import { type LoomFlags, loomFrom } from '../options.ts';
import { note } from '../terminal.ts';
import { type TableFlags, tableOptionsOf } from './flags.ts';
import { describeTally } from './tally.ts';

type Flags = TableFlags & KeyFlags & OutputFlags & LoomFlags & { readonly context?: string; readonly kid?: string };

const COLUMN_FLAGS =
  /^(column|table|separator|header|headerLine|charset|key(File|Env|Encoding)|output|force|context|kid|config|provider|policy)$/;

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
  const isEncrypting = verb === 'encrypt';
  const [loom, key] = await Promise.all([loomFrom(flags), givenKey(flags, isEncrypting)]);
  if (!key) missingJweKey('--column needs --key-file or --key-env');
  const input = await openInput(file);
  const output = prepareOutput(flags.output, { force: flags.force });
  const converted = (isEncrypting ? encryptColumns : decryptColumns)(withProgress(input, output), {
    ...tableOptionsOf(flags),
    ...key,
    context: flags.context,
    kid: flags.kid,
    loom,
    canRetract: output.isFile,
    report: (line) => note(withFlagAdvice(line)),
  });
  await output.write(converted.output);
  note(`${describeTally(converted.tally, isEncrypting ? 'Encrypted' : 'Decrypted', 'encrypted')}.`);
}
