// Puts a backend behind a block cipher: the application's registry, or else OpenSSL on Node, or else JavaScript.
import type { BlockDefinition, BlockEngine, Registry } from '@cipherloom/core';
import { subtype } from '../lib/base.ts';
import { allocate, NOTHING, readWords, toWords, type Words, wordBytes, writeWords } from '../lib/words.ts';
import { natives } from '../natives.ts';
import { getRegistry } from '../registry.ts';
import { BlockCipher, isEncrypting } from './cipher.ts';
import { chainOf, setChain, type WholeMode, wholeModes } from './modes.ts';
import { refuseUnlessLegacy } from './policy.ts';
import type { BlockCipher as BlockCipherType, ModeSpec, WordCipher } from './types.ts';

/** A key, as crypto-js reads it. */
export interface Keyed {
  /** The standard key that gives the same cipher, if there is one. */
  readonly bytes?: Uint8Array;
  inJavaScript(): WordCipher;
}

/** Whole blocks in one direction. Undefined where the backend cannot take these. */
type RunWhole = (input: Uint8Array, iv: Uint8Array) => Uint8Array | undefined;

interface Backend extends Keyed {
  readonly registry?: Registry;
  blocks?: WordCipher;
  whole?: { readonly mode: WholeMode; readonly run?: RunWhole };
}

interface BackedCipher extends BlockCipherType {
  _backend: Backend;
}

function overWords(engine: BlockEngine, blockSize: number): WordCipher {
  const block = new Uint8Array(blockSize);
  return {
    encryptBlock(words, offset) {
      engine.encryptBlocks(readWords(words, offset, block), block);
      writeWords(block, words, offset);
    },
    decryptBlock(words, offset) {
      engine.decryptBlocks(readWords(words, offset, block), block);
      writeWords(block, words, offset);
    },
  };
}

export const keyedWith = (definition: BlockDefinition, bytes: Uint8Array): Keyed => ({
  bytes,
  inJavaScript: () => overWords(definition.create(bytes, { rounds: definition.defaultRounds }), definition.blockSize),
});

/** A provider's bare engine would carry out of the counter's last word, where crypto-js wraps round. */
const wraps = (counter: Uint8Array, length: number): boolean =>
  (toWords(counter.subarray(-4))[0] >>> 0) + length / counter.length > 2 ** 32;

function openWhole(cipher: BackedCipher, name: string, spec: ModeSpec, key: Uint8Array): RunWhole | undefined {
  const direction = isEncrypting(cipher) ? 'encrypt' : 'decrypt';
  const whole = cipher._backend.registry?.cipher({ cipher: name, padding: 'none', ...spec }, key);
  if (whole) return (input, iv) => whole[direction](input, iv.length > 0 ? { iv } : {});
  const engine = natives?.engine(name, spec.mode, key);
  if (!engine) return undefined;
  return (input, iv) => (spec.counter && wraps(iv, input.length) ? undefined : engine[direction](input, iv, NOTHING));
}

/** A long message goes in pieces of this many words through one buffer, since fresh memory costs more than AES does. */
const PIECE_WORDS = 16384;

/** Returns how many words it has done. The rest must go a block at a time. */
function processWhole(cipher: BackedCipher, name: string, words: number[], count: number): number {
  const { _backend: backend, _mode: state, blockSize } = cipher;
  const mode = wholeModes.get(state.processBlock);
  if (!mode || !backend.bytes) return 0;
  if (backend.whole?.mode !== mode) backend.whole = { mode, run: openWhole(cipher, name, mode.spec, backend.bytes) };
  const { run } = backend.whole;
  if (!run || (mode.spec.counter && typeof chainOf(state)[blockSize - 1] !== 'number')) return 0;

  const buffer = allocate(4 * Math.min(count, PIECE_WORDS));
  for (let start = 0; start < count; start += PIECE_WORDS) {
    const end = Math.min(count, start + PIECE_WORDS);
    const chain = mode.next && chainOf(state);
    const input = start > 0 ? buffer.subarray(0, 4 * (end - start)) : buffer;
    const output = run(readWords(words, start, input), chain ? wordBytes(chain, blockSize) : NOTHING);
    if (!output) return start;
    const before = words.slice(end - blockSize, end);
    writeWords(output, words, start);
    const after = words.slice(end - blockSize, end);
    const [plain, encrypted] = isEncrypting(cipher) ? [before, after] : [after, before];
    if (chain && mode.next) setChain(state, mode.next({ chain, plain, encrypted }, (end - start) / blockSize));
  }
  return count;
}

/** `name` is the cipher's in a registry. Sizes are in words. */
export function defineBlockCipher(
  name: string,
  sizes: { keySize: number; ivSize: number; blockSize: number },
  readKey: (key: Words) => Keyed,
): BlockCipherType {
  function blocksOf({ _backend: backend }: BackedCipher): WordCipher {
    const { registry, bytes } = backend;
    backend.blocks ??=
      registry && bytes ? overWords(registry.blockCipher(name, bytes), 4 * sizes.blockSize) : backend.inJavaScript();
    return backend.blocks;
  }

  const members: Partial<BackedCipher> & ThisType<BackedCipher> = {
    ...sizes,

    _doReset() {
      if (this._key === undefined || this._key === null) {
        throw new TypeError(`The key is ${this._key}: give a WordArray, or a password as a string`);
      }
      const { bytes, inJavaScript } = readKey(this._key);
      this._backend = { bytes, inJavaScript, registry: getRegistry() };
      if (!bytes) refuseUnlessLegacy(this, this._backend.registry, `${name} with a key of a size outside the standard`);
    },

    encryptBlock(words, offset) {
      blocksOf(this).encryptBlock(words, offset);
    },

    decryptBlock(words, offset) {
      blocksOf(this).decryptBlock(words, offset);
    },

    _doProcessBlocks(words, count) {
      const unchanged =
        this.encryptBlock === members.encryptBlock &&
        this.decryptBlock === members.decryptBlock &&
        this._doProcessBlock === BlockCipher._doProcessBlock &&
        this.blockSize === sizes.blockSize;
      const done = unchanged ? processWhole(this, name, words, count) : 0;
      if (done === count) return;
      refuseUnlessLegacy(
        this,
        this._backend.registry,
        `${name} in a mode outside the standards, or CTR with a short IV`,
      );
      for (let offset = done; offset < count; offset += this.blockSize) this._doProcessBlock(words, offset);
    },
  };
  return subtype<BackedCipher>(BlockCipher, members);
}
