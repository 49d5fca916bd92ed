// The modes, a block of words at a time, so that they run over any cipher. A short IV reads as if zeros followed it.
import { Base, subtype } from '../lib/base.ts';
import { swapBytes } from '../lib/words.ts';
import type { BlockCipher, Mode, ModeSpec } from './types.ts';

export const BlockCipherMode = subtype<Mode>(Base, {
  createEncryptor(cipher, iv) {
    return this.Encryptor.create(cipher, iv);
  },
  createDecryptor(cipher, iv) {
    return this.Decryptor.create(cipher, iv);
  },
  init: function (cipher: BlockCipher, iv?: number[]) {
    this._cipher = cipher;
    this._iv = iv;
  },
});

interface ChainedMode extends Mode {
  _chain: number[];
}

/** The block that carries over to the next one, which starts as the IV. */
export function chainOf(mode: Mode): number[] {
  const chained = mode as ChainedMode;
  if (mode._iv) {
    chained._chain = mode._iv.slice(0, mode._cipher.blockSize);
    mode._iv = undefined;
  }
  if (!chained._chain) throw new TypeError('With a key, this mode needs the option iv, as a WordArray');
  return chained._chain;
}

export function setChain(mode: Mode, chain: number[]): void {
  (mode as ChainedMode)._chain = chain;
}

/** How a backend can stand in for a mode over many blocks. */
export interface WholeMode {
  readonly spec: ModeSpec;
  /** The chain after `blocks` blocks, from the one before them and the last block. Absent where nothing is chained. */
  next?(state: Record<'chain' | 'plain' | 'encrypted', number[]>, blocks: number): number[];
}

/** By `processBlock`, which an application may have replaced. */
export const wholeModes = new Map<Mode['processBlock'], WholeMode>();

type Step = (mode: Mode, words: number[], offset: number) => void;

function defineMode(whole: WholeMode | undefined, encrypt: Step, decrypt: Step = encrypt): Mode {
  const mode = BlockCipherMode.extend();
  const direction = (step: Step): Mode => {
    const type = subtype<Mode>(mode, {
      processBlock(words, offset) {
        step(this, words, offset);
      },
    });
    if (whole) wholeModes.set(type.processBlock, whole);
    return type;
  };
  mode.Encryptor = direction(encrypt);
  mode.Decryptor = decrypt === encrypt ? mode.Encryptor : direction(decrypt);
  return mode;
}

export const ECB = defineMode(
  { spec: { mode: 'ECB' } },
  (mode, words, offset) => mode._cipher.encryptBlock(words, offset),
  (mode, words, offset) => mode._cipher.decryptBlock(words, offset),
);

export const CBC = defineMode(
  { spec: { mode: 'CBC' }, next: ({ encrypted }) => encrypted },
  (mode, words, offset) => {
    const chain = chainOf(mode);
    const { blockSize } = mode._cipher;
    for (let at = 0; at < blockSize; at++) words[offset + at] ^= chain[at];
    mode._cipher.encryptBlock(words, offset);
    for (let at = 0; at < blockSize; at++) chain[at] = words[offset + at];
  },
  (mode, words, offset) => {
    const chain = chainOf(mode);
    const { blockSize } = mode._cipher;
    const encrypted = words.slice(offset, offset + blockSize);
    mode._cipher.decryptBlock(words, offset);
    for (let at = 0; at < blockSize; at++) words[offset + at] ^= chain[at];
    setChain(mode, encrypted);
  },
);

/** Encrypts `block` in place, and XORs that into the data. */
function applyKeystream({ _cipher: cipher }: Mode, block: number[], words: number[], offset: number): void {
  cipher.encryptBlock(block, 0);
  for (let at = 0; at < cipher.blockSize; at++) words[offset + at] ^= block[at];
}

export const CFB = defineMode(
  { spec: { mode: 'CFB' }, next: ({ encrypted }) => encrypted },
  (mode, words, offset) => {
    applyKeystream(mode, chainOf(mode), words, offset);
    setChain(mode, words.slice(offset, offset + mode._cipher.blockSize));
  },
  (mode, words, offset) => {
    const encrypted = words.slice(offset, offset + mode._cipher.blockSize);
    applyKeystream(mode, chainOf(mode), words, offset);
    setChain(mode, encrypted);
  },
);

export const OFB = defineMode(
  {
    spec: { mode: 'OFB' },
    next: ({ plain, encrypted }) =>
      Array.from({ length: Math.max(plain.length, encrypted.length) }, (_, at) => plain[at] ^ encrypted[at]),
  },
  (mode, words, offset) => applyKeystream(mode, chainOf(mode), words, offset),
);

/** Only the last word counts. Where a short IV lacks it, it is zero for the first block and again for the second. */
export const CTR = defineMode(
  {
    spec: { mode: 'CTR', counter: { width: 4 } },
    next: ({ chain }, blocks) => [...chain.slice(0, -1), (chain[chain.length - 1] + blocks) | 0],
  },
  (mode, words, offset) => {
    const counter = chainOf(mode);
    const last = mode._cipher.blockSize - 1;
    applyKeystream(mode, counter.slice(), words, offset);
    counter[last] = (counter[last] + 1) | 0;
  },
);

/** Brian Gladman's, as in WinZip: the first two words count little-endian, before each block. A missing one stays zero. */
export const CTRGladman = defineMode(undefined, (mode, words, offset) => {
  const counter = chainOf(mode);
  for (let at = 0; at < 2 && counter[at] !== undefined; at++) {
    counter[at] = swapBytes(swapBytes(counter[at]) + 1);
    if (counter[at] !== 0) break;
  }
  applyKeystream(mode, counter.slice(), words, offset);
});
