// age v1 (https://age-encryption.org/v1), the default format for files.
import { CipherloomError, type Registry, requireLegacy } from '@cipherloom/core';
import { concatBytes, randomBytes } from '@cipherloom/core/bytes';
import * as field from '../../contract/fields.ts';
import type { Codec, Format } from '../../contract/format.ts';
import { invalidInput, latin1 } from '../../encoding/text.ts';
import { collect, paced } from '../../streams/pace.ts';
import { type Chunks, runStream, skip, withStart } from '../../streams/sessions.ts';
import { ARMOR_BEGIN, armorReader, armorWriter } from './armor.ts';
import { createHeader, type HeaderOptions, measureHeader, openHeader } from './header.ts';
import { type AgeKeys, keyList } from './keys.ts';
import { decryptPayload, encryptPayload, NONCE_SIZE } from './payload.ts';

export interface AgeOptions<Keys = AgeKeys> {
  /** Public keys, `age1…`. Each one's identity opens the file. */
  readonly recipients?: Keys;
  /** Writes text instead of bytes. Reading takes either. */
  readonly armor?: boolean;
  /** Writing with a password: scrypt's cost as a power of two. Default: 18, which takes 256 MiB. */
  readonly workFactor?: number;
  /** Reading with a password: a file that asks for more is refused at once. Default: 20, which takes 1 GiB. */
  readonly maxWorkFactor?: number;
}

export interface AgeRecipe extends AgeOptions {
  readonly format: 'age';
}

interface AgeSecrets {
  readonly password?: string | Uint8Array;
  readonly identities?: readonly string[];
}

type AgeCodec = Codec & Required<Pick<Codec, 'encryptStream' | 'decryptStream'>>;

const LOWEST_SAFE_WORK_FACTOR = 15;
const workFactorField = /* @__PURE__ */ field.count(1, 22);

function checkWriter({ loom, password, recipients, workFactor }: HeaderOptions): void {
  if (password && recipients) field.misconfigured('age takes a password or recipients, not both');
  if (recipients) return;
  if (!password) field.misconfigured('Encrypting with age takes a password or recipients');
  if (password.length === 0) throw new CipherloomError('INVALID_KEY', 'The password is empty');
  if (workFactor < LOWEST_SAFE_WORK_FACTOR) {
    const why = `a work factor of ${workFactor} lets a password be guessed fast`;
    requireLegacy(loom.policy, why, `${LOWEST_SAFE_WORK_FACTOR} or more`);
  }
}

async function* encryptFile(plaintext: Chunks, options: HeaderOptions): Chunks {
  checkWriter(options);
  const { header, fileKey } = await createHeader(options);
  const nonce = randomBytes(NONCE_SIZE);
  yield concatBytes([header, nonce]);
  yield* encryptPayload(options.loom, { fileKey, nonce }, plaintext);
}

/** Looks twice as far each time, until it has seen the header and the nonce. */
const decryptBinary = (file: Chunks, options: HeaderOptions, lookahead = 4096): Chunks =>
  withStart(file, lookahead, async (start, all) => {
    const headerSize = measureHeader(start);
    if (start.length < headerSize + NONCE_SIZE) {
      if (start.length < lookahead) throw invalidInput('The age file is cut short: it ends before its content starts');
      return decryptBinary(all, options, 2 * start.length);
    }
    const nonce = start.slice(headerSize, headerSize + NONCE_SIZE);
    const fileKey = await openHeader(start.subarray(0, headerSize), options);
    return decryptPayload(options.loom, { fileKey, nonce }, runStream(skip(headerSize + NONCE_SIZE), all));
  });

const decryptFile = (file: Chunks, options: HeaderOptions): Chunks =>
  withStart(file, ARMOR_BEGIN.length, (start, all) => {
    const armored = latin1(start.subarray(0, ARMOR_BEGIN.length)) === ARMOR_BEGIN;
    return decryptBinary(armored ? runStream(armorReader(), all) : all, options);
  });

function createCodec(given: AgeOptions<readonly string[]> & Partial<HeaderOptions>, loom: Registry): AgeCodec {
  if (loom.policy === 'fips') {
    throw new CipherloomError('POLICY', "The fips policy approves none of age's algorithms. Use format: 'jwe'");
  }
  const options = { workFactor: 18, maxWorkFactor: 20, ...given, loom };
  const encryptStream = (plaintext: Chunks): Chunks =>
    given.armor ? runStream(armorWriter(), encryptFile(plaintext, options)) : encryptFile(plaintext, options);
  return {
    safeguards: { authenticated: true },
    encryptStream,
    decryptStream: (file) => decryptFile(file, options),
    encrypt: (plaintext) => collect(encryptStream(paced([plaintext]))),
    decrypt: (file) => collect(decryptFile(paced([file]), options)),
  };
}

export const age: Format<AgeOptions<readonly string[]>, AgeSecrets> = {
  name: 'age',
  fields: { recipients: keyList, armor: field.flag, workFactor: workFactorField, maxWorkFactor: workFactorField },
  secrets: { password: field.textOrBytes, identities: keyList },
  signature: /^age-encryption\.org\/|^-----BEGIN AGE ENCRYPTED FILE-----/,
  textSettings: { armor: true },
  prepare: (options, { loom }) => createCodec(options, loom),
  describe(start) {
    if (start.startsWith('-----')) return { reason: 'It is an age file in ASCII armor.' };
    return start.includes('\n-> scrypt ')
      ? { reason: 'It is an age file, encrypted with a password.' }
      : { reason: 'It is an age file, encrypted to recipients: decrypt it with an identity.', takes: [] };
  },
};

/** For one file: `decryptStream` opens what `encryptStream` wrote, with no identity and no second scrypt. */
export function ageWithReadBack(options: AgeOptions & { readonly password?: Uint8Array }, loom: Registry): AgeCodec {
  const parsed = field.parseFields(options, { ...age.fields, ...age.secrets }, 'the options of age');
  return createCodec({ ...parsed, memory: {} }, loom);
}
