// The stream ciphers, DESX, GCM-SIV, the key wraps and the MACs against live peers, through every provider.
import { execFileSync } from 'node:child_process';
import native from 'sodium-native';
import { it } from 'vitest';
import { hex, seededBytes } from './support/bytes.ts';
import { expectCiphertext, expectTag, loom } from './support/each-provider.ts';
import { ask, supportPath, toJson } from './support/oracle.ts';
import { describeWith, tool } from './support/outside.ts';

const LENGTHS = [1, 7, 8, 15, 16, 17, 63, 64, 65, 200, 1031, 33_000];

const script = (name: string, command: string, file: string) => ({
  need: tool(name, command, supportPath(file)),
  ask: (requests: object[]) => ask(command, [supportPath(file)], requests.map(toJson)),
});
const cryptx = script('CryptX', 'perl', 'cryptx.pl');
const libgcrypt = script('libgcrypt 1.10 and Python', 'python3', 'libgcrypt.py');
const botan = script('Botan 2.19 and Python', 'python3', 'botan.py');

const messagesOf = (spec, keySize: number, ivSize: number, lengths = LENGTHS) =>
  lengths.map((length, seed) => ({
    spec,
    key: seededBytes(keySize, 4 * seed),
    iv: seededBytes(ivSize, 4 * seed + 1),
    aad: spec.mode === 'GCM-SIV' ? seededBytes((7 * length) % 50, 4 * seed + 2) : undefined,
    plaintext: seededBytes(length, 4 * seed + 3),
  }));

function expectAnswers(peer, messages): void {
  for (const [index, answer] of peer.ask(messages).entries()) expectCiphertext(messages[index], answer);
}

const macMessagesOf = (spec, keySize: number, lengths: number[]) =>
  lengths.map((length, seed) => ({
    spec,
    key: seededBytes(keySize, 2 * seed),
    data: seededBytes(length, 2 * seed + 1),
  }));

describeWith([cryptx.need], 'CryptX', () => {
  it.each([
    ['ChaCha20', 32, 8],
    ['ChaCha20', 32, 12],
    ['ChaCha20', 32, 16],
    ['Salsa20', 16, 8],
    ['Salsa20', 32, 8],
    ['Rabbit', 16, 8],
    ['Rabbit', 16, 0],
  ])('%s with a %i-byte key and a %i-byte IV', (cipher, keySize, ivSize) => {
    expectAnswers(cryptx, messagesOf({ cipher }, keySize, ivSize));
  });

  const ciphers = 'AES Anubis Blowfish Camellia CAST5 DES DES_EDE IDEA Noekeon RC6 SEED Serpent Twofish XTEA'.split(
    ' ',
  );
  it.each([...ciphers.map((cipher) => ({ mac: 'CMAC', cipher })), { mac: 'Poly1305' }])('%j', (spec) => {
    const messages = macMessagesOf(spec, spec.cipher ? loom.info(spec.cipher).keySize : 32, [0, ...LENGTHS]);
    const tags = cryptx.ask(messages.map(({ data, ...rest }) => ({ ...rest, plaintext: data })));
    for (const [index, message] of messages.entries()) expectTag(message, tags[index]);
  });
});

describeWith([libgcrypt.need], 'libgcrypt', () => {
  const lengths = { 'GCM-SIV': [0, ...LENGTHS], KW: [16, 24, 32, 64, 400], KWP: LENGTHS.slice(0, -1) };
  const keys = [
    ['AES', 16],
    ['AES', 32],
    ['Camellia', 32],
    ['Serpent', 16],
    ['Twofish', 32],
    ['SM4', 16],
  ];
  it.each(Object.keys(lengths).flatMap((mode) => keys.map((key) => [mode, ...key])))(
    '%s over %s with a %i-byte key',
    (mode, cipher, keySize) => {
      expectAnswers(libgcrypt, messagesOf({ cipher, mode }, keySize, mode === 'GCM-SIV' ? 12 : 0, lengths[mode]));
    },
  );
});

describeWith([botan.need], 'Botan', () => {
  // Botan does not pad an empty message to a block, as ISO 9797-1 does, so there is none here.
  it.each([
    ['X9.19-MAC', 'retail-mac', 16],
    ['CBC-MAC(DES)', 'des-cbc-mac', 8],
    ['CBC-MAC(TripleDES)', 'des-ede3-cbc-mac', 24],
    ['CBC-MAC(AES-256)', 'aes-256-cbc-mac', 32],
    ['CMAC(ARIA-128)', 'aria-128-cmac', 16],
    ['CMAC(SM4)', 'sm4-cmac', 16],
  ])('%s', (name, spec, keySize) => {
    const messages = macMessagesOf(spec, keySize, LENGTHS);
    const tags = botan.ask(messages.map((message) => ({ ...message, name })));
    for (const [index, message] of messages.entries()) expectTag(message, tags[index]);
  });
});

const LEGACY = ['-provider', 'legacy', '-provider', 'default'];

describeWith([tool("OpenSSL's legacy provider", 'openssl', 'list', '-providers', ...LEGACY)], 'OpenSSL', () => {
  it('desx-cbc', () => {
    for (const message of messagesOf('desx-cbc', 24, 8)) {
      const args = ['enc', '-desx-cbc', ...LEGACY, '-K', hex(message.key), '-iv', hex(message.iv)];
      expectCiphertext(message, hex(execFileSync('openssl', args, { input: message.plaintext })));
    }
  });
});

it.each([
  ['xchacha20', native.crypto_stream_xchacha20_xor],
  ['xsalsa20', native.crypto_stream_xor],
])('%s agrees with libsodium', (spec, xor) => {
  for (const message of messagesOf(spec, 32, 24)) {
    const expected = new Uint8Array(message.plaintext.length);
    xor(expected, message.plaintext, message.iv, message.key);
    expectCiphertext(message, hex(expected));
  }
});
