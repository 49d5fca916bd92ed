import { beforeAll, expect, it } from 'vitest';
import { hex, seededBytes, unhex } from './support/bytes.ts';
import { ask, expectAgreement, loom, type Message, supportPath } from './support/oracle.ts';
import { describeWith, tool } from './support/outside.ts';

const KEY_SIZES = { AES: [16, 24, 32], DES: [8], DESede: [24], Blowfish: [4, 16, 56], RC2: [5, 16, 128] };

const PADDED = ['ECB', 'CBC', 'PCBC', 'CFB', 'CFB8', 'OFB', 'OFB8'];
const SUFFIXES = [
  ...PADDED.flatMap((mode) => [`${mode}/NoPadding`, `${mode}/PKCS5Padding`]),
  'CTR/NoPadding',
  'CTS/NoPadding',
];

const TRANSFORMATIONS = {
  ...Object.fromEntries(
    Object.entries(KEY_SIZES).flatMap(([cipher, sizes]) => SUFFIXES.map((suffix) => [`${cipher}/${suffix}`, sizes])),
  ),
  'AES/GCM/NoPadding': KEY_SIZES.AES,
  'AES/CFB128/NoPadding': [16],
  'AES/OFB128/NoPadding': [16],
  'AES_128/CBC/NoPadding': [16],
  'AES_256/GCM/NoPadding': [32],
  'aes/cbc/pkcs5padding': [16],
  'DESede/CFB64/NoPadding': [24],
  'TripleDES/CBC/PKCS5Padding': [24],
  ARCFOUR: [5, 16, 128],
  'ARCFOUR/ECB/NoPadding': [16],
  'RC4/ECB/NoPadding': [16],
  'ChaCha20-Poly1305': [32],
  'ChaCha20-Poly1305/None/NoPadding': [32],
};

const RANDOM_PADDING = 'AES/CBC/ISO10126Padding';

function lengthsOf(spec: string): number[] {
  if (/\/(ECB|P?CBC)\/NoPadding/.test(spec)) return [16, 32, 1024];
  return spec.includes('/CTS/') ? [16, 17, 32, 47, 1031] : [0, 1, 16, 47, 1031];
}

function messagesOf(spec: string, keySizes: number[]): Message[] {
  const { ivSize, authenticated } = loom.describe(spec);
  return keySizes.flatMap((keySize) =>
    lengthsOf(spec).map((length) => ({
      spec,
      key: seededBytes(keySize, length),
      iv: ivSize > 0 ? seededBytes(ivSize, length + 1) : undefined,
      aad: authenticated ? seededBytes(length % 23) : undefined,
      plaintext: seededBytes(length, keySize),
    })),
  );
}

const request = (operation: string, { spec, key, iv, aad }: Message, input: Uint8Array): string =>
  [operation, spec, ...[key, iv, aad, input].map((bytes) => (bytes ? hex(bytes) : ''))].join();

const askJava = (requests: string[]) => ask('java', [supportPath('Jce.java')], requests);

describeWith([tool('a JDK, 17 or later', 'javac', '--release', '17', '--version')], 'live Java', () => {
  const names = Object.keys(TRANSFORMATIONS);
  const answers = new Map<string, string>();
  const answerTo = (message: Message) => answers.get(request('encrypt', message, message.plaintext));

  beforeAll(() => {
    const requests = Object.entries({ ...TRANSFORMATIONS, [RANDOM_PADDING]: [16] })
      .flatMap(([name, keySizes]) => messagesOf(name, keySizes))
      .map((message) => request('encrypt', message, message.plaintext));
    for (const [index, answer] of askJava(requests).entries()) answers.set(requests[index], answer);
  });

  it.each(names)('%s', (name) => {
    for (const message of messagesOf(name, TRANSFORMATIONS[name])) expectAgreement(message, answerTo(message));
  });

  it(`${RANDOM_PADDING} is read by the side that did not write it`, () => {
    const messages = messagesOf(RANDOM_PADDING, [16]);
    const requests = messages.map((message) => {
      const { key, iv, plaintext } = message;
      const cipher = loom.cipher(RANDOM_PADDING, key);
      expect(cipher.decrypt(unhex(answerTo(message)), { iv })).toEqual(plaintext);
      return request('decrypt', message, cipher.encrypt(plaintext, { iv }));
    });
    expect(askJava(requests)).toEqual(messages.map(({ plaintext }) => hex(plaintext)));
  });
});
