// One IV for a table whose rows each have their own garbles every first block, and may still give plausible text.
import { equalBytes } from '@cipherloom/core/bytes';
import { badInput } from '../errors.ts';
import type { RowBytes, Source } from '../values/source.ts';
import { meansNothing, readingsOf } from '../values/spellings.ts';
import { quoted } from '../words.ts';

type Preview = ReadonlyMap<string, readonly string[]>;

const varies = (values: readonly string[]): boolean => new Set(values.filter((each) => !meansNothing(each))).size > 1;

/** `iv`, `ssn_iv`, `ssnIV`, `nonce` and the like. */
const isNamedAsIv = (name: string): boolean =>
  /(^|[\W_])(iv|nonce)($|[\W_])|init\w*[\W_]?vector/i.test(name.replace(/(?<=[a-z])(?=[A-Z])/g, '_'));

export const ivColumnIn = (preview: Preview): string | undefined =>
  [...preview].find(([name, values]) => isNamedAsIv(name) && varies(values))?.[0];

export const ivColumnWarning = (name: string): string =>
  `Warning: the column ${quoted([name])} seems to hold an IV for each row. If it does, name it with \`ivColumns\`.`;

function holds(values: readonly string[], iv: string | Uint8Array): boolean {
  const wanted = readingsOf(typeof iv === 'string' ? iv.replace(/^(text|hex|base64):/, '') : iv);
  const isWanted = ({ bytes }: { bytes: Uint8Array }) => wanted.some((each) => equalBytes(each.bytes, bytes));
  return values.some((value) => readingsOf(value).some(isWanted));
}

/** Warns where another column may hold the IVs, and refuses where the recipe's IV is one of that column's. */
export function checkForIvColumn(preview: Preview, sources: readonly Source[], report: (line: string) => void): void {
  const atRisk = sources.filter(({ safeguards }) => !safeguards.authenticated && safeguards.mode !== 'ECB');
  for (const { options, trusted } of atRisk) {
    const { iv } = options as RowBytes;
    const [name] = (iv && [...preview].find(([, values]) => varies(values) && holds(values, iv))) || [];
    if (name === undefined) continue;
    report(ivColumnWarning(name));
    if (trusted) return;
    throw badInput(
      `The recipe's IV is that of one row in the column ${quoted([name])}, and would garble the other rows`,
      'Leave `iv` out and add `ivColumns`. If all rows really share this IV, add `trustPassword`.',
    );
  }
  const hasOneIv = ({ options, safeguards }: Source) => (options as RowBytes).iv !== undefined || !safeguards.salted;
  const named = atRisk.some(hasOneIv) ? ivColumnIn(preview) : undefined;
  if (named !== undefined) report(ivColumnWarning(named));
}
