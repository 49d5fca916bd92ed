import { ageRecipients, generateAgeKey, generateJweKey } from 'cipherloom/formats';
import { type Command, Option } from 'commander';
import { UsageError } from '../errors.ts';
import { type OutputFlags, prepareOutput, withOutputFlags } from '../io/output.ts';
import { readKeyFiles } from '../messages/secrets.ts';
import { examples } from '../options.ts';
import { note } from '../terminal.ts';

interface Flags extends OutputFlags {
  readonly type: 'age' | 'jwe';
  readonly kid?: string;
  readonly public?: string;
}

async function keygen({ type, kid, public: identityFile, output: path, force }: Flags): Promise<void> {
  if (kid !== undefined && type !== 'jwe') throw new UsageError('--kid needs --type jwe');
  const output = prepareOutput(path, { force, secret: identityFile === undefined });
  const write = (...lines: string[]) => output.write([Buffer.from(`${lines.join('\n')}\n`)]);
  if (identityFile !== undefined)
    return write(...(await ageRecipients(await readKeyFiles([identityFile], 'identity'))));
  if (type === 'jwe') return write(JSON.stringify({ keys: [generateJweKey(kid)] }, null, 2));

  const { identity, recipient } = await generateAgeKey();
  await write(`# created: ${new Date().toISOString().replace(/\.\d+/, '')}`, `# public key: ${recipient}`, identity);
  if (!output.isTerminal) note(`Public key: ${recipient}`);
}

export function define(command: Command): void {
  withOutputFlags(command)
    .description('Make a secret key. With -o, only you can read the file.')
    .addOption(new Option('--type <name>', 'age for files, jwe for values').choices(['age', 'jwe']).default('age'))
    .option('--kid <name>', "the JWE key's name, which every token carries (default: random)")
    .addOption(
      new Option('-y, --public <file>', 'make nothing; print the public keys of this age identity file').conflicts([
        'type',
        'kid',
      ]),
    )
    .addHelpText(
      'after',
      examples(
        'cipherloom keygen -o identity.txt',
        'cipherloom keygen -y identity.txt',
        'cipherloom keygen --type jwe -o key.json',
      ),
    )
    .action(keygen);
}
