// crypto-js takes a key or an IV of any size. This reads the data that came of it, and writes no more of the kind.
import {
  type BlockCipher,
  type BlockEngine,
  type Cipher,
  type CipherDescription,
  CipherloomError,
  type ModeOptions,
  type Registry,
} from '@cipherloom/core';
import { listSizes } from '@cipherloom/core/bytes';
import { cbc, cfb, ctr, ecb, ofb } from '@cipherloom/modes';
import type { Plan } from '../../schemes/plan.ts';
import { anyKeyAes } from './any-key-aes.ts';

export interface Misuse extends Pick<Plan, 'key' | 'iv' | 'createCipher'> {
  /** What is wrong with the sizes. */
  readonly problem: CipherloomError;
}

const MODES: Readonly<Record<string, (block: BlockCipher, options: ModeOptions) => Cipher>> = {
  CBC: cbc,
  CFB: cfb,
  CTR: ctr,
  ECB: ecb,
  OFB: ofb,
};

const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** Cuts, or fills with zeros. */
function resized(bytes: Uint8Array, length: number): Uint8Array {
  const result = new Uint8Array(length);
  result.set(bytes.subarray(0, length));
  return result;
}

/** The key of a standard size that crypto-js makes of this one. There is none for AES, or where crypto-js refuses. */
function standardKey(cipher: string, key: Uint8Array): Uint8Array | undefined {
  const words = Math.ceil(key.length / 4);
  if (cipher === 'DES') return resized(key, 8);
  if (cipher === 'Blowfish') return resized(key, 72);
  if (cipher !== 'DES_EDE' || words === 1 || words === 3 || words === 5) return undefined;
  const whole = resized(key, 4 * words);
  return new Uint8Array(24).map((_, at) => whole[at % whole.length]);
}

function anyKeyBlocks(key: Uint8Array): BlockEngine {
  const filled = viewOf(resized(key, 4 * Math.ceil(key.length / 4)));
  const keyWords = Array.from({ length: filled.byteLength / 4 }, (_, at) => filled.getInt32(4 * at));
  const aes = anyKeyAes(keyWords, key.length, 'inverse');
  const through = (run: typeof aes.encryptBlock) => (input: Uint8Array, output: Uint8Array) => {
    const [from, to] = [input, output].map(viewOf);
    const words = [0, 0, 0, 0];
    for (let at = 0; at < input.length; at += 16) {
      for (let word = 0; word < 4; word++) words[word] = from.getInt32(at + 4 * word);
      run(words, 0);
      for (let word = 0; word < 4; word++) to.setInt32(at + 4 * word, words[word]);
    }
  };
  return { encryptBlocks: through(aes.encryptBlock), decryptBlocks: through(aes.decryptBlock), destroy: aes.destroy };
}

/** Where the IV lacks its last word, crypto-js counts 0, 0, 1, 2 and so on in that word. */
function withLateCounter(blocks: BlockEngine, blockSize: number): BlockEngine {
  return {
    ...blocks,
    encryptBlocks(input, output) {
      output.set(input);
      const counters = viewOf(output);
      for (let at = blockSize - 4; at < input.length; at += blockSize) {
        counters.setUint32(at, Math.max(counters.getUint32(at) - 1, 0));
      }
      blocks.encryptBlocks(output, output);
    },
  };
}

function sizeProblem({ name, keySizes, ivSize }: CipherDescription, key: Uint8Array, iv?: Uint8Array): CipherloomError {
  const limit = 'Data that crypto-js wrote with such a size can be decrypted, but no more is written';
  return keySizes.includes(key.length)
    ? new CipherloomError('INVALID_IV', `${name} takes an iv of ${ivSize} bytes, got ${iv?.length}. ${limit}`)
    : new CipherloomError(
        'INVALID_KEY',
        `${name} takes a key of ${listSizes(keySizes)} bytes, got ${key.length}. ${limit}`,
      );
}

/** Undefined where the sizes are right, or where crypto-js cannot have used them either. */
export function readMisuse(loom: Registry, spec: Plan['spec'], key: Uint8Array, iv?: Uint8Array): Misuse | undefined {
  const description = loom.describe(spec);
  const { cipher, mode, blockSize, ivSize, keySizes, padding, counter } = description;
  const keyFits = keySizes.includes(key.length);
  const ivFits = !iv || !ivSize || iv.length === ivSize;
  const isInCryptojs = /^(AES|DES|DES_EDE|Blowfish)$/.test(cipher) && mode in MODES;
  if ((keyFits && ivFits) || !isInCryptojs || key.length === 0) return undefined;
  const standard = keyFits ? key : standardKey(cipher, key);
  if (!standard && cipher !== 'AES') return undefined;

  const countsLate = mode === 'CTR' && iv && iv.length <= blockSize - 4;
  const fitted = {
    problem: sizeProblem(description, key, iv),
    key: standard ?? key,
    iv: ivFits ? iv : resized(iv, ivSize),
  };
  if (standard && !countsLate) return fitted;
  if (loom.policy === 'fips') {
    throw new CipherloomError(
      'POLICY',
      `FIPS does not approve what crypto-js makes of ${description.name} with these sizes`,
    );
  }
  return {
    ...fitted,
    createCipher(bytes) {
      const blocks = standard ? loom.blockCipher(cipher, bytes) : anyKeyBlocks(bytes);
      const engine = countsLate ? withLateCounter(blocks, blockSize) : blocks;
      const block = { ...loom.info(cipher), provider: 'cryptojs', ...engine } as BlockCipher;
      const whole = MODES[mode](block, counter ? { padding, counter } : { padding });
      return {
        ...whole,
        destroy() {
          whole.destroy();
          blocks.destroy?.();
        },
      };
    },
  };
}
