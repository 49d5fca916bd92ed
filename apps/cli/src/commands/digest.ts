import { existsSync } from 'node:fs';
import { createHash, createHmac, digestInfo, listDigests } from 'cipherloom/digest';
import { type Command, Option } from 'commander';
import { reportError, UsageError } from '../errors.ts';
import { openInput } from '../io/input.ts';
import { type PasswordFlags, readPassword, withPasswordFlags } from '../io/password.ts';
import { withProgress } from '../io/progress.ts';
import { givenBareKey, type KeyFlags, withKeyFlags } from '../messages/key-flags.ts';
import { examples } from '../options.ts';
import { print, printable, printJson } from '../terminal.ts';

interface Flags extends PasswordFlags, KeyFlags {
  readonly algorithm: string;
  readonly hmac?: boolean;
  readonly encoding: 'hex' | 'base64' | 'base64url';
  readonly json?: boolean;
}

async function hmacKey(flags: Flags): Promise<Uint8Array | undefined> {
  const hasPassword = (flags.passwordFile ?? flags.passwordEnv) !== undefined;
  const key = await givenBareKey(flags);
  if (key && hasPassword) throw new UsageError('Give a password or a key, not both');
  return key ?? (flags.hmac || hasPassword ? readPassword(flags, { label: 'HMAC key' }) : undefined);
}

/** As sha256sum writes it, so that `sha256sum -c` can check it. */
function lineFor(digest: string, file: string): string {
  const escaped = file.replaceAll('\\', '\\\\').replaceAll('\n', '\\n').replaceAll('\r', '\\r');
  return printable(`${escaped === file ? '' : '\\'}${digest}  ${escaped}`);
}

async function digestFiles(files: string[], flags: Flags): Promise<void> {
  const algorithm = digestInfo(flags.algorithm).name;
  const misplaced = listDigests().find((name) => name === files[0] && !existsSync(name));
  if (misplaced) throw new UsageError(`There is no file "${misplaced}"`, `To choose the digest, use -a ${misplaced}.`);
  const key = await hmacKey(flags);
  const results: object[] = [];

  async function digestFile(file: string): Promise<void> {
    const hasher = key ? createHmac(algorithm, key) : createHash(algorithm);
    for await (const chunk of withProgress(await openInput(file))) hasher.update(chunk);
    const digest = Buffer.from(hasher.digest()).toString(flags.encoding);
    if (flags.json) results.push({ file, algorithm, hmac: key !== undefined, digest });
    else print(lineFor(digest, file));
  }

  for (const file of files.length > 0 ? files : ['-']) await digestFile(file).catch(reportError);
  if (flags.json) printJson(results);
}

export function define(command: Command): void {
  command
    .description('Print the hash or HMAC of each file, or of standard input.')
    .argument('[files...]')
    .option('-a, --algorithm <name>', listDigests().join(', '), 'sha256')
    .addOption(new Option('--encoding <name>', 'of the result').choices(['hex', 'base64', 'base64url']).default('hex'))
    .option('--json', 'print the result as JSON')
    .option('--hmac', 'an HMAC under a key typed at a prompt; a password or key flag implies it');
  withKeyFlags(withPasswordFlags(command))
    .addHelpText(
      'after',
      examples('cipherloom digest -a whirlpool backup.tar', 'cipherloom digest --hmac --password-env SECRET body.json'),
    )
    .action(digestFiles);
}
