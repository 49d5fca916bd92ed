// Seeded messages for measuring how often a high confidence is right. Node's crypto writes them, not our formats.
import { createCipheriv, createHash } from 'node:crypto';
import { seededBytes } from '../../../test/support/bytes.ts';

export interface CalibrationCase {
  readonly how: string;
  readonly message: string;
  readonly plaintext: Buffer;
  readonly password: string;
  /** What the user gives: the right IV, a wrong one of the same kind, or none. */
  readonly iv?: string;
  readonly knows: 'right' | 'wrong' | 'missing';
}

const DIGITS = '0123456789';
const LOWER = 'abcdefghijklmnopqrstuvwxyz';
const TOKEN = `${DIGITS}${LOWER}${LOWER.toUpperCase()}`;
const WORDS = 'the parcel for our shop leaves on Friday morning, please call Ada about invoice 2467 today.'.split(' ');

export function calibrationCase(seed: number): CalibrationCase {
  const random = createHash('shake256', { outputLength: 1024 }).update(seededBytes(16, seed)).digest();
  let used = 0;
  const below = (limit: number): number => {
    used += 2;
    return random.readUInt16BE(used) % limit;
  };
  const pick = <Item>(items: ArrayLike<Item>): Item => items[below(items.length)];
  const spell = (alphabet: string, length: number): string => Array.from({ length }, () => pick(alphabet)).join('');

  const length = pick([3 + below(13), 3 + below(13), 16 + below(16), 32 + below(48)]);
  const plaintexts = {
    digits: () => spell(DIGITS, length),
    letters: () => spell(LOWER, length),
    token: () => spell(TOKEN, length),
    words: () =>
      Array.from({ length: 24 }, () => pick(WORDS))
        .join(' ')
        .slice(0, length),
    email: () => `${spell(LOWER, 1 + (length >> 2))}@${pick(['example.com', 'mail.org'])}`,
    json: () => `{"id":${spell(DIGITS.slice(1), 1 + (length >> 3))}}`,
  };
  const content = pick(Object.keys(plaintexts)) as keyof typeof plaintexts;
  const plaintext = Buffer.from(plaintexts[content]());

  const [cipher, keySize, ivSize] = pick([
    ['aes-128-cbc', 16, 16],
    ['aes-128-cbc', 16, 16],
    ['aes-256-cbc', 32, 16],
    ['aes-256-cbc', 32, 16],
    ['des-ede3-cbc', 24, 8],
    ['aes-128-cfb', 16, 16],
    ['aes-256-ctr', 32, 16],
  ] as const);
  const asText = (text: string): [Buffer, string] => [Buffer.from(text), text];
  const asHex = (text: string): [Buffer, string] => [Buffer.from(text, 'hex'), text];
  const ivs = {
    'text of digits': () => asText(spell(DIGITS, ivSize)),
    'text of one digit': () => asText(pick('00019').repeat(ivSize)),
    'text of hex digits': () => asText(spell(`${DIGITS}abcdef`, ivSize)),
    'text of letters': () => asText(spell(pick([LOWER, TOKEN]), ivSize)),
    'random bytes': () => asHex(spell(`${DIGITS}abcdef`, 2 * ivSize)),
  };
  const ivKind = pick(Object.keys(ivs)) as keyof typeof ivs;
  const [iv, pasted] = ivs[ivKind]();
  const knows = pick(['right', 'wrong', 'missing'] as const);
  const [, other] = ivs[pick([ivKind, pick(Object.keys(ivs)) as keyof typeof ivs])]();

  const isHashed = below(3) === 0;
  const password = spell(TOKEN, isHashed ? 10 : keySize);
  const key = isHashed ? createHash('sha256').update(password).digest().subarray(0, keySize) : Buffer.from(password);
  const encryptor = createCipheriv(cipher, key, iv);
  const message = Buffer.concat([encryptor.update(plaintext), encryptor.final()]).toString('base64');
  const how = `${cipher}, ${plaintext.length} bytes of ${content}, an IV of ${ivKind} that is ${knows}`;
  return { how, message, plaintext, password, knows, iv: { right: pasted, wrong: other, missing: undefined }[knows] };
}
