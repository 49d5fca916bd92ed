import { expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { cbc, toWebStream, xts } from '../src/index.ts';
import { toNodeStream } from '../src/node.ts';
import { loom } from './support.ts';

const aes = (mode, options = {}) => loom.cipher({ cipher: 'AES', mode, ...options }, seededBytes(32));
const bytes = (length) => new Uint8Array(length);
const iv = bytes(16);

it.each([
  ['a GCM tag of 11 bytes', 'INVALID_CONFIG', () => aes('GCM', { tagLength: 11 })],
  ['a tag length in bits', 'INVALID_CONFIG', () => aes('OCB', { tagLength: 128 })],
  ['an odd CCM tag', 'INVALID_CONFIG', () => aes('CCM', { tagLength: 5 })],
  [
    'an EAX tag longer than a block',
    'INVALID_CONFIG',
    () => loom.describe({ cipher: 'DES', mode: 'EAX', tagLength: 9 }),
  ],
  ['a tag on CBC', 'INVALID_CONFIG', () => aes('CBC', { tagLength: 16 })],
  ['padding on GCM', 'INVALID_CONFIG', () => aes('GCM', { padding: 'pkcs7' })],
  ['an unknown padding', 'UNKNOWN_ALGORITHM', () => aes('CBC', { padding: 'pkcs1' })],
  ['a counter wider than the block', 'INVALID_CONFIG', () => aes('CTR', { counter: { width: 17 } })],
  ['a misspelt counter option', 'INVALID_CONFIG', () => aes('CTR', { counter: { endianness: 'little' } })],
  ['GCM on 8-byte blocks', 'UNSUPPORTED', () => loom.describe('bf-gcm')],
  ['CBC on a stream cipher', 'UNSUPPORTED', () => loom.describe('rc4-cbc')],
  ['no IV', 'INVALID_IV', () => aes('CBC').encrypt(iv)],
  ['no EAX nonce', 'INVALID_IV', () => aes('EAX').encrypt(iv)],
  ['an empty GCM IV', 'INVALID_IV', () => aes('GCM').encrypt(iv, { iv: bytes(0) })],
  ['an IV for ECB', 'INVALID_IV', () => aes('ECB').encrypt(iv, { iv })],
  ['a 14-byte CCM nonce', 'INVALID_IV', () => aes('CCM').encrypt(iv, { iv: bytes(14) })],
  ['a 16-byte OCB nonce', 'INVALID_IV', () => aes('OCB').encrypt(iv, { iv })],
  ['aad that CBC would not protect', 'INVALID_INPUT', () => aes('CBC').encrypt(iv, { iv, aad: iv })],
  ['such aad in an ArrayBuffer', 'INVALID_INPUT', () => aes('CBC').encrypt(iv, { iv, aad: iv.buffer })],
  ['a number for aad', 'INVALID_INPUT', () => aes('CTR').encrypt(iv, { iv, aad: 7 })],
  ["a missing part in SIV's aad", 'INVALID_INPUT', () => aes('SIV').encrypt(iv, { aad: [iv, undefined] })],
  ['a Java name that puts RC4 in CBC', 'UNSUPPORTED', () => loom.describe('RC4/CBC/NoPadding')],
  ['a Java name that pads RC4', 'INVALID_CONFIG', () => loom.describe('RC4/ECB/PKCS5Padding')],
  ['a cipher in place of a session', 'INVALID_INPUT', () => toWebStream(aes('CBC'))],
  ['the same for a Node stream', 'INVALID_INPUT', () => toNodeStream(aes('CBC'))],
  ['a list of aad outside SIV', 'INVALID_INPUT', () => aes('GCM').encrypt(iv, { iv, aad: [iv] })],
  ['a misspelt aad', 'INVALID_CONFIG', () => aes('GCM').encrypt(iv, { iv, AAD: iv })],
  ['an empty padded ciphertext', 'INVALID_INPUT', () => aes('CBC').decrypt(bytes(0), { iv })],
  ['stealing from less than a block', 'INVALID_INPUT', () => aes('CTS').encrypt(bytes(15), { iv })],
  ['XTS on less than a block', 'INVALID_INPUT', () => aes('XTS').encrypt(bytes(15), { iv })],
  ['XTS on more than 2^20 blocks', 'LIMIT', () => aes('XTS').encrypt(bytes(2 ** 24 + 1), { iv })],
  ['an XTS key of equal halves', 'INVALID_KEY', () => loom.cipher('aes-128-xts', bytes(32)).encrypt(iv, { iv })],
  ['more than CCM can count', 'LIMIT', () => aes('CCM').encrypt(bytes(65536), { iv: bytes(13) })],
  ['127 parts for SIV', 'LIMIT', () => aes('SIV').encrypt(iv, { iv, aad: Array(126).fill(iv) })],
  ['more than is held at once', 'LIMIT', () => aes('CTR').encrypt(bytes(2_000_000_001), { iv })],
  ['less than a tag', 'DECRYPTION_FAILED', () => aes('GCM').decrypt(bytes(15), { iv })],
  ['a key in place of a block', 'INVALID_INPUT', () => cbc(iv)],
  ['one block for XTS', 'INVALID_INPUT', () => xts(loom.blockCipher('AES', iv))],
])('%s is %s', (_what, code, call) => {
  expect(codeOf(call)).toBe(code);
});

it('stops exactly where a counter would repeat', () => {
  const cipher = aes('CTR', { counter: { width: 1 } });
  const whole = cipher.encrypt(bytes(4096), { iv });
  expect(codeOf(() => cipher.encrypt(bytes(4097), { iv }))).toBe('LIMIT');
  const session = cipher.encryptor({ iv });
  session.update(bytes(4090));
  expect(codeOf(() => session.update(bytes(7)))).toBe('LIMIT');
  expect(session.update(bytes(6))).toEqual(whole.subarray(4090));
  expect(codeOf(() => aes('CTR', { counter: { width: 1 }, padding: 'pkcs7' }).encrypt(bytes(4096), { iv }))).toBe(
    'LIMIT',
  );
});

it('takes the longest message that CCM can count', () => {
  const message = { iv: bytes(13) };
  expect(aes('CCM').decrypt(aes('CCM').encrypt(bytes(65535), message), message)).toHaveLength(65535);
});

it('takes a null aad for none, which in SIV differs from an empty one', () => {
  const [absent, asNull, empty] = [undefined, null, bytes(0)].map((aad) => aes('SIV').encrypt(iv, { aad }));
  expect(asNull).toEqual(absent);
  expect(empty).not.toEqual(absent);
});

it('says which IV size to use, and which mode a stream cipher has', () => {
  expect(() => aes('GCM').encrypt(iv)).toThrow('an IV of 1 to 65536 bytes, usually 12, got none');
  expect(() => loom.blockCipher('RC4', iv)).toThrow('but has mode STREAM');
});

it('words bad padding and a bad tag alike', () => {
  const failure = /^Decryption failed: the key, IV or settings are wrong, or the data is damaged$/;
  expect(() => aes('CBC').decrypt(bytes(32), { iv })).toThrow(failure);
  expect(() => aes('GCM').decrypt(bytes(32), { iv })).toThrow(failure);
});
