import 'node-forge/lib/aes.js';
import 'node-forge/lib/des.js';
import type { Algorithm, BlockDefinition, CipherDefinition, Provider } from '@cipherloom/core';
import { AES, DES, DES_EDE } from '@cipherloom/core/ciphers';
import type { cipher } from 'node-forge';
import library from 'node-forge/lib/forge.js';

/** forge works on binary strings, and a string is made from no more arguments than the stack holds. */
const PIECE = 8192;

const toText = (bytes: Uint8Array): string => String.fromCharCode.apply(null, bytes as unknown as number[]);

/** By forge's name. */
const ALGORITHMS: Readonly<Record<string, Algorithm>> = { AES, DES, '3DES': DES_EDE };

type Contexts = Record<'encrypt' | 'decrypt', cipher.BlockCipher>;

function createContexts(forgeName: string, mode: string, key: Uint8Array): Contexts {
  const algorithm = `${forgeName}-${mode}` as cipher.Algorithm;
  // forge refuses a two-key 3DES key, which is the three-key one that ends as it begins.
  const text = forgeName === '3DES' ? toText(key).repeat(2).slice(0, 24) : toText(key);
  return {
    encrypt: library.cipher.createCipher(algorithm, text),
    decrypt: library.cipher.createDecipher(algorithm, text),
  };
}

/** `update` gives out all that it can, and only `finish` pads, so `finish` is never called. */
function run(context: cipher.BlockCipher, input: Uint8Array, output: Uint8Array, iv?: Uint8Array): Uint8Array {
  context.start(iv && { iv: toText(iv) });
  for (let at = 0; at < input.length; at += PIECE) {
    context.update(library.util.createBuffer(toText(input.subarray(at, at + PIECE))));
    const text = context.output.getBytes();
    for (let i = 0; i < text.length; i++) output[at + i] = text.charCodeAt(i);
  }
  return output;
}

const block = ([forgeName, algorithm]: [string, Algorithm]): BlockDefinition => ({
  ...algorithm,
  technique: 'tables',
  create(key) {
    const { encrypt, decrypt } = createContexts(forgeName, 'ECB', key);
    return {
      encryptBlocks: (input, output) => run(encrypt, input, output),
      decryptBlocks: (input, output) => run(decrypt, input, output),
    };
  },
});

const whole = ([forgeName, algorithm]: [string, Algorithm], mode: string): CipherDefinition => ({
  ...algorithm,
  technique: 'tables',
  mode,
  create(key) {
    const { encrypt, decrypt } = createContexts(forgeName, mode, key);
    return {
      encrypt: (input, iv) => run(encrypt, input, new Uint8Array(input.length), iv),
      decrypt: (input, iv) => run(decrypt, input, new Uint8Array(input.length), iv),
    };
  },
});

export const forge: Provider = {
  name: 'forge',
  blocks: Object.entries(ALGORITHMS).map(block),
  // forge's CTR carries through 32 bits only. The CTR mode never asks an engine for more.
  ciphers: Object.entries(ALGORITHMS).flatMap((entry) => [whole(entry, 'CBC'), whole(entry, 'CTR')]),
};
