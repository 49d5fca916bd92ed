import { createLoom } from 'cipherloom';
import { parsePolicy, type Registry } from 'cipherloom/core';
import { decryptStream, encryptStream } from 'cipherloom/formats';
import { releasing } from 'cipherloom/migrate/io';
import type { Command } from 'commander';
import { type EncFlags, parseArguments } from '../enc/arguments.ts';
import { cipherLines } from '../enc/listing.ts';
import { checkNoCipherIsMeant, noCipher } from '../enc/no-cipher.ts';
import { encPassword } from '../enc/password.ts';
import { encodingFrom, keyLines, settingsFrom } from '../enc/settings.ts';
import { type Chunks, openInput } from '../io/input.ts';
import { prepareOutput } from '../io/output.ts';
import { peek } from '../io/peek.ts';
import { withProgress } from '../io/progress.ts';
import { withAdvice } from '../messages/advice.ts';
import { configFrom, examples } from '../options.ts';
import { note, print } from '../terminal.ts';

/** Enough of a ciphertext for its salt, however it was saved. */
const START = 512;

const FLAGS = `
Flags:
  -CIPHER            such as -aes-256-cbc, -des3 or -bf
  -list              list the ciphers
  -e, -d             encrypt (the default) or decrypt
  -in FILE           default: standard input
  -out FILE          default: standard output
  -a, -base64, -A    base64 ciphertext; with -A, on one line
                     with no cipher, -a only encodes or decodes base64
  -pass SOURCE       env:NAME, file:PATH, fd:NUMBER, stdin or pass:PASSWORD
  -k TEXT, -kfile FILE, --password-file FILE, --password-env NAME
                     other sources of the password (default: a prompt)
  -md DIGEST         default: sha256; before OpenSSL 1.1.0 it was md5
  -pbkdf2, -iter N   derive the key with PBKDF2 (default: 10000 iterations)
  -S HEX, -nosalt    a fixed salt, or none; either way there is no header
  -saltlen N         with PBKDF2, up to 16 bytes (default: 8)
  -K HEX, -iv HEX    the key and IV themselves
  -nopad             no padding
  -p, -P             print the salt, key and IV; with -P, do nothing else
  -v                 print how many bytes were read and written
  --policy NAME, --config FILE, --provider NAMES
                     as in other commands, but the default policy is legacy`;

async function loomFrom(flags: EncFlags): Promise<Registry> {
  const policy = flags.policy === undefined ? undefined : parsePolicy(flags.policy);
  const provider = flags.providers.length > 0 ? flags.providers : undefined;
  return createLoom({ policy: 'legacy', ...(await configFrom({ config: flags.config, provider, policy })) });
}

/** Counts the bytes that go in and come out, for -v. */
function createTally() {
  const totals = { read: 0, written: 0 };
  async function* counting(total: keyof typeof totals, chunks: Chunks): Chunks {
    for await (const chunk of chunks) {
      totals[total] += chunk.length;
      yield chunk;
    }
  }
  function report(): void {
    note(`bytes read   : ${String(totals.read).padStart(8)}`);
    note(`bytes written: ${String(totals.written).padStart(8)}`);
  }
  return { counting, report };
}

async function withoutCipher(flags: EncFlags, loom: Registry): Promise<void> {
  checkNoCipherIsMeant(flags);
  const input = await openInput(flags.in);
  const output = prepareOutput(flags.out, { force: true });
  const options = { format: 'none', formats: [noCipher], ...encodingFrom(flags), loom };
  const { counting, report } = createTally();
  const result = (flags.decrypt ? decryptStream : encryptStream)(
    counting('read', withProgress(input, output)),
    options,
  );
  await output.write(releasing(counting('written', result)));
  if (flags.verbose) report();
}

async function withCipher(flags: EncFlags, loom: Registry): Promise<void> {
  const settings = settingsFrom(flags, loom);
  const input = await openInput(flags.in);
  const binary = !flags.decrypt && !flags.base64;
  const output = flags.thenStop ? undefined : prepareOutput(flags.out, { force: true, binary });
  const password = settings.key ? undefined : await encPassword(flags);
  const options = { ...settings, password, loom };
  const { counting, report } = createTally();
  const read = (): Chunks => counting('read', withProgress(input, output));

  let ciphertext: Chunks = flags.decrypt ? read() : encryptStream(output ? read() : [], options);
  if (flags.showKey) {
    const { start, chunks } = await peek(ciphertext, settings.salted ? START : 0);
    print(...keyLines(settings, loom, start, password));
    ciphertext = chunks;
  }
  if (!output) {
    await ciphertext[Symbol.asyncIterator]().return?.();
    return;
  }
  await output
    .write(releasing(counting('written', flags.decrypt ? decryptStream(ciphertext, options) : ciphertext)))
    .catch(withAdvice(flags.in, 'enc'));
  if (flags.verbose) report();
  if (!flags.decrypt && password && settings.kdf === 'evp') {
    note('warning: without -pbkdf2 or -iter, a password can be guessed fast. For new data, use cipherloom encrypt.');
  }
}

async function enc(flags: EncFlags): Promise<void> {
  const loom = await loomFrom(flags);
  if (flags.list) print(...cipherLines(loom));
  else await (flags.ciphers.length > 0 ? withCipher : withoutCipher)(flags, loom);
}

export function define(command: Command): void {
  command
    .description('Encrypt or decrypt with the flags of openssl enc, and give the same bytes.')
    .helpOption(false)
    .allowUnknownOption()
    .argument('[flags...]')
    .addHelpText('after', FLAGS)
    .addHelpText(
      'after',
      examples(
        'cipherloom enc -d -bf-cbc -md md5 -in backup.enc -out backup.tar',
        'cipherloom enc -aes-256-cbc -pbkdf2 -a -pass env:PASSWORD -in note.txt',
      ),
    )
    .action(async (args: string[]) => {
      const flags = parseArguments(args);
      await (flags.help ? command.outputHelp() : enc(flags));
    });
}
