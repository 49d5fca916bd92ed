import { CipherloomError, type CipherSpec, createLoom } from 'cipherloom';
import { equalBytes, toHex } from 'cipherloom/core/bytes';
import { BLOCK, blockAt } from '../modes/tiles.ts';

const SPECS = {
  ECB: { padding: 'none' },
  CBC: { padding: 'none' },
  CTR: {},
  GCM: {},
} satisfies Record<string, Partial<CipherSpec>>;

export type ModeName = keyof typeof SPECS;

export interface Experiment {
  /** Whole blocks. */
  readonly plaintext: Uint8Array;
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly swapped: readonly [number, number];
}

export interface Outcome {
  readonly mode: ModeName;
  readonly ciphertext: Uint8Array;
  /** Ciphertext blocks that equal an earlier one. */
  readonly repeats: number;
  /** After the swap. Absent when decryption is refused. */
  readonly opened?: { readonly plaintext: Uint8Array; readonly changed: readonly number[] };
}

const loom = createLoom({ policy: 'legacy' });

function tryMode(mode: ModeName, { plaintext, key, iv, swapped: [first, second] }: Experiment): Outcome {
  const cipher = loom.cipher({ cipher: 'AES', mode, ...SPECS[mode] }, key);
  const message = { iv: iv.subarray(0, cipher.description.ivSize) };
  const ciphertext = cipher.encrypt(plaintext, message);
  const blocks = Array.from({ length: plaintext.length / BLOCK }, (_, index) => index);
  const repeats = blocks.length - new Set(blocks.map((index) => toHex(blockAt(ciphertext, index)))).size;

  const altered = ciphertext.slice();
  blockAt(altered, first).set(blockAt(ciphertext, second));
  blockAt(altered, second).set(blockAt(ciphertext, first));
  try {
    const opened = cipher.decrypt(altered, message);
    const changed = blocks.filter((index) => !equalBytes(blockAt(opened, index), blockAt(plaintext, index)));
    return { mode, ciphertext, repeats, opened: { plaintext: opened, changed } };
  } catch (error) {
    if (error instanceof CipherloomError && error.code === 'DECRYPTION_FAILED') return { mode, ciphertext, repeats };
    throw error;
  } finally {
    cipher.destroy();
  }
}

/** Encrypts in each mode, swaps two blocks of the ciphertext, and decrypts. */
export const swapBlocks = (experiment: Experiment): Outcome[] =>
  (Object.keys(SPECS) as ModeName[]).map((mode) => tryMode(mode, experiment));
