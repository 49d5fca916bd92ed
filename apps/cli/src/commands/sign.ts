import { type Command, Option } from 'commander';
import { openInput } from '../io/input.ts';
import { type OutputFlags, prepareOutput, withOutputFlags } from '../io/output.ts';
import { withProgress } from '../io/progress.ts';
import { rememberSecretFile } from '../io/secret-file.ts';
import { readKeyFile } from '../keys/key-file.ts';
import { type SchemeFlags, schemeFor, withSchemeFlags } from '../keys/scheme.ts';
import { examples } from '../options.ts';

const ENCODINGS = ['binary', 'base64', 'hex'] as const;

interface SignFlags extends SchemeFlags, OutputFlags {
  readonly encoding?: (typeof ENCODINGS)[number];
}

async function sign(path: string | undefined, flags: SignFlags): Promise<void> {
  const input = await openInput(path);
  const output = prepareOutput(flags.output, { force: flags.force, binary: flags.encoding === 'binary' });
  const { key } = await readKeyFile(flags.key, flags);
  rememberSecretFile(flags.key);
  const signer = key.signer(schemeFor(key, flags));
  for await (const chunk of withProgress(input)) signer.update(chunk);
  const signature = Buffer.from(signer.final());
  const encoding = flags.encoding ?? (output.isTerminal ? 'base64' : 'binary');
  await output.write([encoding === 'binary' ? signature : Buffer.from(`${signature.toString(encoding)}\n`)]);
}

export function define(command: Command): void {
  withOutputFlags(withSchemeFlags(command, 'the private key'))
    .description('Sign a file with an RSA or DSA key, as `openssl dgst -sign` does.')
    .addOption(
      new Option('--encoding <name>', 'of the signature (default: binary, or base64 on a terminal)').choices(ENCODINGS),
    )
    .addHelpText(
      'after',
      examples(
        'cipherloom sign report.pdf --key key.pem -o report.sig',
        'cipherloom sign report.pdf --key key.pem --padding pss --encoding base64',
      ),
    )
    .action(sign);
}
