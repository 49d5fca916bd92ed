import { detectTextEncoding } from 'cipherloom/core/bytes';
import type { Command } from 'commander';
import { CommandError } from '../errors.ts';
import { openInput, readSmallFile } from '../io/input.ts';
import { withProgress } from '../io/progress.ts';
import { readKeyFile } from '../keys/key-file.ts';
import { type SchemeFlags, schemeFor, withSchemeFlags } from '../keys/scheme.ts';
import { examples } from '../options.ts';
import { paint, print } from '../terminal.ts';

interface VerifyFlags extends SchemeFlags {
  readonly signature: string;
}

/** What `openssl dgst -hex` prints first, such as `RSA-SHA2-256(report.txt)= `. */
const OPENSSL_LABEL = /^\s*[\w-]{3,32}\(.*\)= /;

/** A signature is too long to look like hex or base64 by chance. */
function decodeSignature(content: Uint8Array): Uint8Array {
  const whole = new TextDecoder(detectTextEncoding(content)).decode(content);
  const text = whole.replace(OPENSSL_LABEL, '').replace(/[\s"']/g, '');
  if (/^[0-9a-f]+$/i.test(text) && text.length % 2 === 0) return Buffer.from(text, 'hex');
  return /^[\w+/-]+={0,2}$/.test(text) ? Buffer.from(text, 'base64') : content;
}

async function verify(path: string | undefined, flags: VerifyFlags): Promise<void> {
  const input = await openInput(path);
  const signature = decodeSignature(await readSmallFile(flags.signature));
  const { key } = await readKeyFile(flags.key, flags);
  const verifier = key.verifier(schemeFor(key, flags));
  for await (const chunk of withProgress(input)) verifier.update(chunk);
  if (verifier.final(signature)) return print(paint('green', 'The signature is valid.'));
  throw new CommandError(
    `The signature does not match ${input.name}`,
    key.type === 'rsa' && signature.length !== key.size
      ? `It has ${signature.length} bytes, and this key makes signatures of ${key.size}.`
      : `The message or the key differs, or the signer chose another --hash or ${key.type === 'rsa' ? '--padding' : '--raw'}.`,
  );
}

export function define(command: Command): void {
  withSchemeFlags(
    command.requiredOption('-s, --signature <file>', 'the signature: binary, hex or base64'),
    'the public key, a certificate or the private key',
  )
    .description('Check the RSA or DSA signature of a file. Exits with 1 unless it is valid.')
    .addHelpText('after', examples('cipherloom verify report.pdf --key public.pem --signature report.sig'))
    .action(verify);
}
