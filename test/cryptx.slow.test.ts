import { beforeAll, expect, it } from 'vitest';
import { messagesOf } from './support/cryptx-cases.ts';
import { ask, expectAgreement, loom, supportPath, toJson } from './support/oracle.ts';
import { describeWith, tool } from './support/outside.ts';

const MESSAGES = 12;
const SEED = Number(process.env.CRYPTX_SEED ?? 1);

// SM4 is left to the OpenSSL test: Debian's CryptX does not have it.
const CIPHERS = `AES Anubis Blowfish CAST5 Camellia DES DES_EDE IDEA KASUMI Khazad MULTI2 Noekeon RC2 RC5 RC6 SAFERP
  SAFER_K64 SAFER_K128 SAFER_SK64 SAFER_SK128 SEED Serpent Skipjack Twofish XTEA`.split(/\s+/);

function modesOf(cipher: string): string[] {
  const wide = loom.info(cipher).blockSize === 16 ? ['GCM', 'CCM', 'OCB'] : [];
  return ['ECB', 'CBC', 'CFB', 'OFB', 'CTR', 'EAX', ...wide];
}

describeWith([tool('CryptX', 'perl', '-MCryptX', '-MJSON::PP', '-e1')], `live CryptX, seed ${SEED}`, () => {
  const groups = [
    ...CIPHERS.flatMap((cipher) => modesOf(cipher).map((mode) => [cipher, mode])),
    ['RC4'],
    ['ChaCha20', 'Poly1305'],
  ].map(([cipher, mode], index) => ({
    title: [cipher, mode].join(' ').trim(),
    messages: messagesOf(cipher, mode, MESSAGES, 1000 * SEED + index),
    first: MESSAGES * index,
  }));

  let answers: string[];
  beforeAll(() => {
    const requests = groups.flatMap(({ messages }) => messages.map(toJson));
    answers = ask('perl', [supportPath('cryptx.pl')], requests);
  });

  it.each(groups)('$title', ({ messages, first }) => {
    expect(messages).toHaveLength(MESSAGES);
    for (const [index, message] of messages.entries()) expectAgreement(message, answers[first + index]);
  });
});
