import { toHex } from 'cipherloom/core/bytes';
import { hash } from 'cipherloom/digest';
import { CommandError } from '../errors.ts';
import { table } from '../table.ts';
import { paint, print, printable, printJson } from '../terminal.ts';
import { type AnyKey, type KeyFileFlags, readKeyFile } from './key-file.ts';

interface InspectFlags extends KeyFileFlags {
  readonly check?: boolean;
  readonly json?: boolean;
}

function describeDnskey(key: AnyKey): object {
  if (!key.dnskey) return {};
  if (key.dnskey.flags !== undefined) return { ...key.dnskey, keyTag: key.keyTag() };
  // A BIND private-key file leaves out the flags, on which the tag depends.
  return { ...key.dnskey, keyTagAsZsk: key.keyTag({ flags: 256 }), keyTagAsKsk: key.keyTag({ flags: 257 }) };
}

/** Shows no secret number. */
export async function inspect(path: string | undefined, flags: InspectFlags): Promise<void> {
  const { key, passphrase } = await readKeyFile(path, flags);
  const valid = flags.check && key.check();
  const facts = {
    type: key.type,
    bits: key.bits,
    ...(key.type === 'rsa'
      ? { exponent: String(key.parameters().e) }
      : { divisorBits: key.parameters().q.toString(2).length }),
    private: key.isPrivate,
    encrypted: passphrase !== undefined,
    spkiSha256: toHex(hash('sha256', key.export('spki', { encoding: 'der' }))),
    ...describeDnskey(key),
    ...(flags.check && { valid }),
  };
  const rows = Object.entries(facts).map(([name, value]) => [
    paint('bold', name.replace(/[A-Z]/g, ' $&').toLowerCase()),
    typeof value === 'boolean' ? (value ? 'yes' : 'no') : printable(String(value)),
  ]);
  if (flags.json) printJson(facts);
  else print(...table(rows));
  if (valid === false)
    throw new CommandError('The key fails its check: it is not made of the primes that it should be');
}
