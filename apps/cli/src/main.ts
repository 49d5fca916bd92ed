import { createRequire } from 'node:module';
import { Command } from 'commander';
import { COMMANDS } from './command-table.ts';
import { reportError } from './errors.ts';
import { examples } from './options.ts';
import { note } from './terminal.ts';
import { warnOfUnusedFlags } from './unused-flags.ts';

async function main(args: string[]): Promise<void> {
  const program = new Command('cipherloom')
    .description('One cipher interface over many backends. Opens old encrypted data and moves it to safe encryption.')
    .version(createRequire(import.meta.url)('../package.json').version, '-V, --version', 'show the version')
    .helpOption('-h, --help', 'show help')
    .helpCommand('help [command]', "show a command's options and examples")
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({ outputError: () => {} }) // reportError prints it, escaped
    .addHelpText(
      'after',
      examples('cipherloom encrypt report.pdf', 'cipherloom identify backup.enc', 'cipherloom help decrypt'),
    );

  const wanted = args.find((arg) => arg !== 'help' && !arg.startsWith('-'));
  for (const [name, { summary, load }] of Object.entries(COMMANDS)) {
    const command = program.command(name).summary(summary);
    if (name !== wanted) continue;
    (await load()).define(command);
    warnOfUnusedFlags(command);
  }
  await program.parseAsync(args, { from: 'user' });
}

function stop(error: unknown): never {
  reportError(error);
  process.exit();
}

/** The library's warnings are printed plainly. Node 20.19.0 calls X25519 experimental, which a user cannot change. */
function takeOverWarnings(): void {
  const printers = process.listeners('warning');
  process.removeAllListeners('warning').on('warning', (warning) => {
    if (warning.name === 'ExperimentalWarning' && warning.message.includes('X25519')) return;
    if (warning.name === 'CipherloomWarning') note(`Warning: ${warning.message}`);
    else for (const print of printers) print(warning);
  });
}

takeOverWarnings();
// Errors of streams, such as a closed pipe or a full disk behind standard output, arrive here.
process.on('uncaughtException', stop);
// Nobody reading our notes, as after `2>&1 | head`, is no reason to leave a job half done.
process.stderr.on('error', () => {});
await main(process.argv.slice(2)).catch(reportError);
