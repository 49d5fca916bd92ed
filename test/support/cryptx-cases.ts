// Random messages within what both CryptX and cipherloom accept.
import fc from 'fast-check';
import { seededBytes } from './bytes.ts';
import { loom, type Message } from './oracle.ts';

const between = (min: number, max: number) => fc.integer({ min, max });
const bytesOf = (length: fc.Arbitrary<number>) => fc.tuple(length, fc.nat()).map((args) => seededBytes(...args));

const SAFER_ROUNDS = between(6, 13);
const ROUNDS = {
  MULTI2: between(1, 200),
  RC5: between(12, 24),
  SAFER_K64: SAFER_ROUNDS,
  SAFER_K128: SAFER_ROUNDS,
  SAFER_SK64: SAFER_ROUNDS,
  SAFER_SK128: SAFER_ROUNDS,
};

/** Where CryptX takes fewer key sizes than we do. */
const KEY_SIZES = { Blowfish: between(8, 56), RC2: between(5, 128), RC4: between(5, 256) };

const AEAD = {
  GCM: { ivSize: fc.oneof(fc.constant(12), between(1, 70)), tagLength: fc.constantFrom(4, 8, 12, 13, 14, 15, 16) },
  CCM: { ivSize: between(7, 13), tagLength: fc.constantFrom(4, 6, 8, 10, 12, 14, 16) },
  OCB: { ivSize: between(1, 15), tagLength: between(4, 16) },
};

// Mostly a few blocks, and now and then enough to cross the batches that modes and kernels work in.
const messageLength = fc.oneof(
  { arbitrary: between(1, 100), weight: 7 },
  { arbitrary: between(101, 20_000), weight: 1 },
);

function optionsOf(cipher: string, mode: string, blockSize: number) {
  const rounds = fc.option(ROUNDS[cipher] ?? fc.constant(undefined), { nil: undefined });
  if (mode === 'ECB' || mode === 'CBC') {
    // CryptX 0.077 refuses X9.23 on 8-byte blocks.
    const paddings = ['none', 'pkcs7', 'iso7816', 'zero', 'zero-always', ...(blockSize > 8 ? ['x923'] : [])];
    return { rounds, padding: fc.constantFrom(...paddings) };
  }
  if (mode === 'CTR') {
    const endian = fc.constantFrom('big', 'little');
    return { rounds, counter: fc.record({ endian, width: between(2, blockSize), preIncrement: fc.boolean() }) };
  }
  if (mode === 'EAX') return { tagLength: between(4, blockSize) };
  return mode in AEAD ? { tagLength: AEAD[mode].tagLength } : { rounds };
}

function ivOf(mode: string, ivSize: number) {
  if (ivSize === 0) return fc.constant(undefined);
  if (mode === 'EAX') return bytesOf(between(1, 40));
  const random = bytesOf(AEAD[mode]?.ivSize ?? fc.constant(ivSize));
  // A counter that is about to carry through every byte.
  return mode === 'CTR' ? fc.oneof(random, fc.constant(new Uint8Array(ivSize).fill(255))) : random;
}

/** Unpadded data must fill its blocks, and zero padding cannot give back a final zero. */
function fitPadding(message: Message, blockSize: number): Message {
  const { padding } = message.spec;
  const { length } = message.plaintext;
  if (padding === 'none') return { ...message, plaintext: seededBytes(blockSize * Math.ceil(length / blockSize)) };
  if (padding?.startsWith('zero')) message.plaintext[length - 1] |= 1;
  return message;
}

export function messagesOf(cipher: string, mode: string | undefined, count: number, seed: number): Message[] {
  const { blockSize, keySizes, ivSize, authenticated } = loom.describe({ cipher, mode });
  const messages = fc.record({
    spec: fc.record({ cipher: fc.constant(cipher), mode: fc.constant(mode), ...optionsOf(cipher, mode, blockSize) }),
    key: bytesOf(KEY_SIZES[cipher] ?? fc.constantFrom(...keySizes)),
    iv: ivOf(mode, ivSize),
    aad: authenticated ? bytesOf(between(0, 70)) : fc.constant(undefined),
    plaintext: bytesOf(authenticated ? fc.oneof(between(0, 2), messageLength, messageLength) : messageLength),
  });
  return fc.sample(messages, { numRuns: count, seed, unbiased: true }).map((each) => fitPadding(each, blockSize));
}
