import { createRegistry } from '@cipherloom/core';
import { describe, expect, it } from 'vitest';
import { codeOf, seededBytes } from '../../../test/support/bytes.ts';
import { allModes, gcm } from '../src/index.ts';
import { inChunks, loom } from './support.ts';

const key = seededBytes(16);
const facts = { name: 'Toy', keySizes: [16], defaultRounds: 1 };
const over = (lists) => createRegistry({ providers: [{ name: 'toy', ...lists }], modes: allModes, policy: 'legacy' });

describe('odd block sizes', () => {
  /** Reverses each block and adds to its bytes. */
  function toy(blockSize) {
    const run = (step) => (input, output) => {
      output.set(input.map((byte) => byte + step));
      for (let at = 0; at < output.length; at += blockSize) output.subarray(at, at + blockSize).reverse();
    };
    return over({
      blocks: [{ ...facts, blockSize, create: () => ({ encryptBlocks: run(7), decryptBlocks: run(-7) }) }],
    });
  }

  it.each([2, 3, 5, 12, 255])('%i bytes: sessions give the bytes of one call in every mode', (blockSize) => {
    const registry = toy(blockSize);
    const data = seededBytes(3 * blockSize + 301, 2);
    const [{ modes }] = registry.list();
    expect(modes).toHaveLength(12);
    for (const mode of modes) {
      const cipher = registry.cipher({ cipher: 'Toy', mode }, key);
      const message = { iv: new Uint8Array(cipher.description.ivSize).fill(0xff) };
      const ciphertext = cipher.encrypt(data, message);
      expect(inChunks(cipher.encryptor(message), data, [1, 7, 260]), mode).toEqual(ciphertext);
      expect(inChunks(cipher.decryptor(message), ciphertext, [4, 257]), mode).toEqual(data);
    }
  });

  it('refuses a padding whose count would not fit its byte', () => {
    const padded = (padding) => toy(256).cipher({ cipher: 'Toy', mode: 'ECB', padding }, key);
    for (const padding of ['pkcs7', 'x923', 'iso10126']) expect(codeOf(() => padded(padding))).toBe('UNSUPPORTED');
    expect(padded('iso7816').encrypt(new Uint8Array())[255]).toBe(0x87);
  });
});

describe('destroy', () => {
  it('lets asynchronous calls under way finish with their key, and then wipes it', async () => {
    const keys = [];
    function create(given) {
      keys.push(given);
      async function encrypt(input) {
        await new Promise((resolve) => setTimeout(resolve, input.length));
        return input.map((byte, at) => byte ^ given[at]);
      }
      return { encrypt };
    }
    const cipher = over({ asyncCiphers: [{ ...facts, blockSize: 1, mode: 'STREAM', create }] }).cipher('toy', key);
    const pending = [1, 16].map((length) => cipher.encryptAsync(new Uint8Array(length)));
    cipher.destroy();
    await expect(cipher.encryptAsync(key)).rejects.toMatchObject({ code: 'INVALID_INPUT' });
    expect(await Promise.all(pending)).toEqual([key.subarray(0, 1), key]);
    expect(keys).toEqual([new Uint8Array(16)]);
  });

  function streamCipher(ended) {
    let opened = 0;
    function encryptor() {
      const number = opened++;
      return { update: (chunk) => chunk.slice(), final: () => ended.push(number) && new Uint8Array() };
    }
    const create = () => ({ encryptor, destroy: () => ended.push('engine') });
    return over({ ciphers: [{ ...facts, blockSize: 1, mode: 'STREAM', create }] }).cipher('toy', key);
  }

  it("ends an engine's abandoned sessions, once each and before the engine", () => {
    const ended = [];
    const cipher = streamCipher(ended);
    const sessions = [cipher.encryptor(), cipher.encryptor(), cipher.decryptor()];
    sessions[1].final();
    cipher.destroy();
    expect(codeOf(() => sessions[0].final())).toBe('INVALID_INPUT');
    expect(ended).toEqual([1, 0, 2, 'engine']);
  });

  it('does not hold on to abandoned sessions without bound', () => {
    const ended = [];
    const cipher = streamCipher(ended);
    for (let opened = 0; opened < 300; opened++) cipher.encryptor();
    cipher.destroy();
    expect(ended).toEqual([...Array.from({ length: 256 }, (_, index) => 44 + index), 'engine']);
  });

  it('works with a session open on a block that is already gone', () => {
    const block = loom.blockCipher('AES', key);
    const cipher = gcm(block);
    cipher.encryptor({ iv: key });
    block.destroy();
    expect(codeOf(() => cipher.destroy())).toBeUndefined();
  });
});

it.each(['CTR', 'CFB', 'OFB'])('a piece of a %s message shows no earlier plaintext through its buffer', (mode) => {
  const session = loom.cipher({ cipher: 'AES', mode }, key).decryptor({ iv: key });
  session.update(seededBytes(5));
  const piece = session.update(seededBytes(3));
  expect([...new Uint8Array(piece.buffer)].filter(Boolean)).toEqual([...piece].filter(Boolean));
});
