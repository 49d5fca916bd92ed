// The header, which holds the file key once for each recipient. The `age-encryption` package handles key pairs.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { concatBytes, equalBytes, randomBytes } from '@cipherloom/core/bytes';
import { yieldIfDue } from '@cipherloom/digest';
import type { Stanza } from 'age-encryption';
import { misconfigured } from '../../contract/fields.ts';
import { describeBytes } from '../../encoding/describe.ts';
import { invalidInput, latin1 } from '../../encoding/text.ts';
import { NOTHING } from '../../streams/sessions.ts';
import { addKeys, warnIfMixed } from './keys.ts';
import { loadAge } from './load.ts';
import { readPasswordStanza, VERSION_LINE, writePasswordHeader } from './password-header.ts';
import { unwrapWithPassword, wrapWithPassword } from './scrypt.ts';

export interface HeaderOptions {
  readonly loom: Registry;
  readonly password?: Uint8Array;
  readonly recipients?: readonly string[];
  readonly identities?: readonly string[];
  readonly workFactor: number;
  readonly maxWorkFactor: number;
  /** Where writing leaves the file key, and reading finds it. */
  readonly memory?: { fileKey?: Uint8Array };
}

interface NewHeader {
  readonly header: Uint8Array;
  readonly fileKey: Uint8Array;
}

/** Room for 2,600 X25519 recipients. Each one costs a reader a curve operation. */
const MAX_HEADER_SIZE = 256 * 1024;

const FILE_KEY_SIZE = 16;
const LINE_FEED = 10;
const DASH = 45;

const failed = (message: string): CipherloomError => new CipherloomError('DECRYPTION_FAILED', message);

const damaged = (): CipherloomError => failed('The header of the age file is damaged or was altered');

/** Stands between two keys and lets the event loop run, since each post-quantum key takes milliseconds. */
const REST = {
  async wrapFileKey(): Promise<Stanza[]> {
    await yieldIfDue();
    return [];
  },
  async unwrapFileKey(): Promise<null> {
    await yieldIfDue();
    return null;
  },
};

/** A header ends with its only line that starts with two dashes. Infinity if `start` does not get that far. */
export function measureHeader(start: Uint8Array): number {
  const opening = latin1(start.subarray(0, VERSION_LINE.length));
  if (opening !== VERSION_LINE) {
    if (opening.startsWith('age-encryption.org/v1\r')) {
      throw invalidInput('The age file went through a conversion of line ends, which destroys it: use the original');
    }
    if (!opening.startsWith('age-encryption.org/')) throw invalidInput(`age was expected, but ${describeBytes(start)}`);
    throw new CipherloomError('UNSUPPORTED', 'The age file is damaged, or of another version than v1');
  }
  const text = start.subarray(0, MAX_HEADER_SIZE);
  for (let line = 0, end = text.indexOf(LINE_FEED); end >= 0; line = end + 1, end = text.indexOf(LINE_FEED, line)) {
    if (text[line] === DASH && text[line + 1] === DASH) return end + 1;
  }
  if (start.length < MAX_HEADER_SIZE) return Infinity;
  throw new CipherloomError('LIMIT', `An age header may have up to ${MAX_HEADER_SIZE / 1024} KiB; this one is larger`);
}

async function createForPassword({ loom, workFactor }: HeaderOptions, password: Uint8Array): Promise<NewHeader> {
  const fileKey = randomBytes(FILE_KEY_SIZE);
  const stanza = await wrapWithPassword(loom, fileKey, password, workFactor);
  return { header: writePasswordHeader(stanza, fileKey), fileKey };
}

async function createForRecipients({ recipients = [] }: HeaderOptions): Promise<NewHeader> {
  const encrypter = new (await loadAge()).Encrypter();
  addKeys(recipients, 'recipient', (key) => {
    encrypter.addRecipient(key);
    encrypter.addRecipient(REST);
  });
  warnIfMixed(recipients);
  let fileKey = NOTHING;
  // A recipient is the one place where the package shows the file key.
  encrypter.addRecipient({
    wrapFileKey(key) {
      fileKey = key;
      return [];
    },
  });
  // Given bytes, the package collects its result with `Response`, and Node loads its whole HTTP client for that.
  const empty = new ReadableStream<Uint8Array>({ start: (controller) => controller.close() });
  const stream = await encrypter.encrypt(empty).catch(() => {
    throw new CipherloomError('INVALID_KEY', 'An age recipient is not a usable public key');
  });
  const parts: Uint8Array[] = [];
  const reader = stream.getReader();
  for (let part = await reader.read(); !part.done; part = await reader.read()) parts.push(part.value);
  const emptyFile = concatBytes(parts);
  return { header: emptyFile.slice(0, measureHeader(emptyFile)), fileKey };
}

export async function createHeader(options: HeaderOptions): Promise<NewHeader> {
  const { password, memory } = options;
  const created = await (password ? createForPassword(options, password) : createForRecipients(options));
  if (memory) memory.fileKey = created.fileKey.slice();
  return created;
}

/** Null leaves the stanzas to the identities. */
async function unwrapFirst(stanzas: readonly Stanza[], options: HeaderOptions): Promise<Uint8Array | null> {
  const { loom, password, identities, maxWorkFactor, memory } = options;
  if (memory?.fileKey) return memory.fileKey;
  if (!password && !identities) misconfigured('Opening an age file takes a password or identities');
  if (!stanzas.some(({ args }) => args[0] === 'scrypt')) {
    if (identities) return null;
    throw failed('The age file was encrypted to recipients, not with a password: give an identity');
  }
  // Otherwise a recipient could rewrite the content, and the password would seem to vouch for it.
  if (stanzas.length > 1) throw invalidInput('The age file has both a password and recipients, which age forbids');
  if (!password) throw failed('The age file was encrypted with a password, not to recipients: give the password');
  return unwrapWithPassword(loom, stanzas[0], password, maxWorkFactor);
}

/** The file key, once the header's MAC is verified. */
export async function openHeader(header: Uint8Array, options: HeaderOptions): Promise<Uint8Array> {
  const stanza = options.identities ? undefined : readPasswordStanza(header);
  const fileKey = stanza && (await unwrapFirst([stanza], options));
  if (fileKey) {
    // A header has only one spelling, so writing it again checks its MAC.
    if (equalBytes(writePasswordHeader(stanza, fileKey), header)) return fileKey;
    throw damaged();
  }
  const decrypter = new (await loadAge()).Decrypter();
  decrypter.addIdentity({ unwrapFileKey: (stanzas) => unwrapFirst(stanzas, options) });
  addKeys(options.identities ?? [], 'identity', (key) => {
    decrypter.addIdentity(key);
    decrypter.addIdentity(REST);
  });
  decrypter.addIdentity({
    unwrapFileKey() {
      throw failed('The age file was not encrypted to any of the given identities');
    },
  });
  return decrypter.decryptHeader(header).catch((error: unknown) => {
    throw error instanceof CipherloomError ? error : damaged();
  });
}
