import { describe, expect, it } from 'vitest';
import { checkProvider } from '../src/index.ts';
import { aesBlocks, aesIn, altered, later, peer } from './sound.ts';

const [cbc, ctr, gcm] = ['CBC', 'CTR', 'GCM'].map(aesIn);
const swapWords = (bytes) => Buffer.from(bytes).swap32();

/** The same fault in both directions, so that a round trip would not show it. */
const blocksWith = (fault) =>
  altered(aesBlocks, (engine) => ({
    encryptBlocks: (input, output) => fault(engine.encryptBlocks, input, output),
    decryptBlocks: (input, output) => fault(engine.decryptBlocks, input, output),
  }));
const wholeWith = (definition, fault) =>
  altered(definition, (engine) => ({
    encrypt: (...given) => fault(engine.encrypt, ...given),
    decrypt: (...given) => fault(engine.decrypt, ...given),
  }));

const countingIn = (width) =>
  wholeWith(ctr, (run, input, iv) => {
    const output = new Uint8Array(input.length);
    const counter = Buffer.from(iv);
    for (let at = 0; at < input.length; at += 16) {
      output.set(run(input.subarray(at, at + 16), counter), at);
      counter.writeUIntBE((counter.readUIntBE(16 - width, width) + 1) % 256 ** width, 16 - width, width);
    }
    return output;
  });

let shared: unknown;
const scratch = new Uint8Array(1 << 18);

const BLOCK_FAULTS = {
  'wrong byte order': [
    'known answers',
    blocksWith((run, input, output) => {
      run(swapWords(input), output);
      output.set(swapWords(output));
    }),
  ],
  'a 24-byte key cut to 16': [
    'known answers',
    { ...aesBlocks, create: (key) => aesBlocks.create(key.length === 24 ? key.subarray(0, 16) : key) },
  ],
  'the input used as scratch space': [
    'untouched inputs',
    blocksWith((run, input, output) => {
      run(input, input);
      output.set(input);
    }),
  ],
  'the key wiped once it is expanded': ['untouched inputs', altered(aesBlocks, (_, key) => void key.fill(0))],
  'byteOffset ignored': [
    'unaligned views',
    blocksWith((run, input, output) => run(new Uint8Array(input.buffer, 0, input.length), output)),
  ],
  "the key's byteOffset ignored": [
    'unaligned views',
    { ...aesBlocks, create: (key) => aesBlocks.create(new Uint8Array(key.buffer, 0, key.length)) },
  ],
  'a write past the output': [
    'unaligned views',
    blocksWith((run, input, output) => {
      run(input, output);
      new Uint8Array(output.buffer)[output.byteOffset + output.length] = 0;
    }),
  ],
  'the output cleared unless it is the same object as the input': [
    'in-place use',
    blocksWith((run, input, output) => run(input, input === output ? output : output.fill(0))),
  ],
  'a last batch of exactly 32 KiB dropped': [
    'lengths',
    blocksWith((run, input, output) => run(input.length === 32768 ? input.subarray(0, 16) : input, output)),
  ],
  'a 16-bit length': [
    'lengths',
    blocksWith((run, input, output) => run(input.subarray(0, input.length & 0xffff), output)),
  ],
  'one schedule for all keys': [
    'keys side by side',
    altered(aesBlocks, (engine) => {
      shared = engine;
      return {
        encryptBlocks: (input, output) => shared.encryptBlocks(input, output),
        decryptBlocks: (input, output) => shared.decryptBlocks(input, output),
      };
    }),
  ],
  'other default rounds': ['facts', { ...aesBlocks, defaultRounds: 14 }],
  'key sizes out of order': ['facts', { ...aesBlocks, keySizes: [32, 16] }],
  'no key sizes': ['facts', { ...aesBlocks, keySizes: undefined }],
  'a key size that it cannot take': ['agreement', { ...aesBlocks, keySizes: [16, 20, 32] }],
};

const WHOLE_FAULTS = {
  'a carry through one byte only': ['counter carries', countingIn(1)],
  'a carry through three bytes only': ['counter carries', countingIn(3)],
  'the IV advanced in place': [
    'untouched inputs',
    wholeWith(cbc, (run, input, iv) => {
      const output = run(input, iv);
      iv.set(output.subarray(-16));
      return output;
    }),
  ],
  'one output buffer for all calls': [
    'fresh output',
    wholeWith(cbc, (run, input, iv) => {
      scratch.set(run(input, iv));
      return scratch.subarray(0, input.length);
    }),
  ],
  'a Buffer for output': ['fresh output', wholeWith(cbc, (run, input, iv) => Buffer.from(run(input, iv)))],
  'the chain restarted every 4 KiB': [
    'lengths',
    wholeWith(cbc, (run, input, iv) => {
      const output = run(input, iv);
      if (input.length > 4096) output.set(run(input.subarray(4096), iv), 4096);
      return output;
    }),
  ],
  'a result that shares its buffer with the IV it was made from': [
    'fresh output',
    wholeWith(cbc, (run, input, iv) => new Uint8Array(Buffer.concat([iv, run(input, iv)])).subarray(16)),
  ],
  'a create that throws for some tag lengths': [
    'agreement',
    { ...gcm, create: (key, options) => (options.tagLength === 12 ? JSON.parse('') : gcm.create(key, options)) },
  ],
  'AAD cut to a 16-bit length': [
    'agreement',
    wholeWith(gcm, (run, input, iv, aad) => run(input, iv, aad.subarray(0, aad.length & 0xffff))),
  ],
  'a long IV cut to 12 bytes': [
    'agreement',
    wholeWith(gcm, (run, input, iv, aad) => run(input, iv.subarray(0, 12), aad)),
  ],
  'tagLength ignored': ['agreement', { ...gcm, create: (key) => gcm.create(key, { tagLength: 16 }) }],
  'only 12 bytes of the tag verified': [
    'error codes',
    altered(gcm, (_, key, { tagLength }) => {
      const short = gcm.create(key, { tagLength: 12 });
      return tagLength === 16 && { decrypt: (input, iv, aad) => short.decrypt(input.subarray(0, -4), iv, aad) };
    }),
  ],
  "a backend's own error for a bad tag": [
    'error codes',
    wholeWith(gcm, (run, ...given) => run(...given) ?? JSON.parse('')),
  ],
  'a session that keeps its chunks by reference': [
    'chunking',
    altered(gcm, (engine) => ({
      encryptor(iv, aad) {
        const chunks = [];
        const update = (chunk) => chunks.push(chunk) && new Uint8Array();
        return { update, final: () => engine.encrypt(Buffer.concat(chunks), iv, aad) };
      },
    })),
  ],
};

async function expectCaught(parts, check) {
  const { ok, ciphers } = await checkProvider({ name: 'faulty', ...parts }, { peers: [peer] });
  expect(ok).toBe(false);
  expect(ciphers[0].status).toBe('failed');
  expect(ciphers[0].faults.map((fault) => fault.check)).toContain(check);
}

it('passes the definitions that the faults are planted in', async () => {
  const ciphers = [cbc, ctr, gcm, countingIn(4)];
  const report = await checkProvider(
    { name: 'sound', blocks: [aesBlocks], ciphers, asyncCiphers: ciphers.map(later) },
    { peers: [peer] },
  );
  expect(report.ciphers.flatMap(({ faults }) => faults)).toEqual([]);
  expect(report.ciphers.map(({ status }) => status)).toEqual(Array(9).fill('passed'));
});

describe('catches', () => {
  it.each(Object.entries(BLOCK_FAULTS))('in blocks: %s', (_, [check, definition]) =>
    expectCaught({ blocks: [definition] }, check),
  );

  it.each(Object.entries(WHOLE_FAULTS))('in a whole cipher: %s', (_, [check, definition]) =>
    expectCaught({ ciphers: [definition] }, check),
  );

  const withoutSessions = Object.entries(WHOLE_FAULTS).filter(([, [check]]) => check !== 'chunking');
  it.each(withoutSessions)('in an asynchronous cipher: %s', (_, [check, definition]) =>
    expectCaught({ asyncCiphers: [later(definition)] }, check),
  );
});
