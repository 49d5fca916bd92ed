import { type Command, Option } from 'commander';
import { withOutputFlags } from '../io/output.ts';
import { withPasswordFlags } from '../io/password.ts';
import { inspect } from '../keys/inspect.ts';
import { withKeyFileFlags } from '../keys/key-file.ts';
import { convert, generate, PRIVATE_FORMATS, PUBLIC_FORMATS } from '../keys/write.ts';
import { examples, wholeNumber, withLoomFlags } from '../options.ts';

const SOURCE = 'PEM, DER, JWK, a certificate, a DNSKEY record or a BIND private-key file (default: standard input)';

const EXAMPLES = {
  generate: ['cipherloom key generate -o key.pem', 'cipherloom key generate --bits 4096 --encrypt -o key.pem'],
  inspect: ['cipherloom key inspect key.pem', 'cipherloom key inspect --check --json certificate.der'],
  convert: [
    'cipherloom key convert key.pem --public -o public.pem',
    'cipherloom key convert key.pem --format dnskey --name example.org. --flags 257',
  ],
};

const withWriteFlags = (command: Command, formats: readonly string[], usually: string): Command =>
  withOutputFlags(command)
    .addOption(new Option('--format <name>', `what to write (default: ${usually})`).choices(formats))
    .option('--der', 'write binary DER instead of PEM')
    .option('--encrypt', 'ask for a new password to protect the key');

function defineGenerate(command: Command): void {
  command
    .description('Make a private key. Its file can be read by its owner alone.')
    .addOption(new Option('--type <name>', 'the kind of key').choices(['rsa', 'dsa']).default('rsa'))
    .option('--bits <count>', 'the size (default: 3072 for RSA, 2048 for DSA)', wholeNumber)
    .option('--exponent <number>', 'RSA only (default: 65537)', wholeNumber);
  withLoomFlags(withPasswordFlags(withWriteFlags(command, PRIVATE_FORMATS, 'pkcs8'))).action(generate);
}

function defineInspect(command: Command): void {
  command
    .description("Show a key's type, size and fingerprint, but none of its secrets.")
    .argument('[file]', SOURCE)
    .option('--check', 'test its primes too, and exit with 1 if they fail')
    .option('--json', 'print the result as JSON');
  withKeyFileFlags(command).action(inspect);
}

function defineConvert(command: Command): void {
  const encrypting = ['encrypt', 'newPasswordFile', 'newPasswordEnv'];
  withWriteFlags(command, [...PRIVATE_FORMATS, ...PUBLIC_FORMATS], 'pkcs8, or spki for a public key')
    .description('Write a key in another format. A private key keeps its password.')
    .argument('[file]', SOURCE)
    .addOption(new Option('--new-password-file <file>', 'read the new one from this file').conflicts('newPasswordEnv'))
    .option('--new-password-env <name>', 'read the new one from this environment variable')
    .addOption(new Option('--unencrypted', 'remove the password').conflicts(encrypting))
    .option('--public', 'write only the public key')
    .option('--name <owner>', 'dnskey: the owner, such as example.org.')
    .option('--flags <number>', 'dnskey: 256 for a zone-signing key (default), 257 for a key-signing key', wholeNumber)
    .option('--algorithm <name>', 'dnskey: a name or number (default: RSASHA256 or DSA)');
  withKeyFileFlags(command).action(convert);
}

export function define(command: Command): void {
  const subcommand = (name: keyof typeof EXAMPLES): Command =>
    command.command(name).addHelpText('after', examples(...EXAMPLES[name]));
  command
    .description('Generate, inspect and convert RSA and DSA keys.')
    .addHelpText('after', examples(...Object.values(EXAMPLES).map(([first]) => first)));
  defineGenerate(subcommand('generate'));
  defineInspect(subcommand('inspect'));
  defineConvert(subcommand('convert'));
}
