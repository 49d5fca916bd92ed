import { createLoom } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import { MIB } from '../suite.ts';

export const MODES = ['CBC', 'CTR'] as const;

export interface Job {
  readonly cipher: string;
  readonly mode: (typeof MODES)[number];
  readonly title: string;
  readonly key: Uint8Array;
  readonly iv: Uint8Array;
  readonly data: Uint8Array;
  ours(): Uint8Array;
}

const KEY_SIZES: Readonly<Record<string, number>> = { DES: 8, DES_EDE: 24, 'Rijndael-256': 32 };

/**
 * Node gives out untouched pages until it has collected some results, and again after it starts a process.
 * The first write to those can cost more than the cipher does, so this gets them written before any timing.
 */
export function warmAllocator(): void {
  for (let done = 0; done < 256; done++) new Uint8Array(MIB).fill(1);
}

/** Decrypting 1 MiB, with whichever provider the default registry picks. */
export function classicJob(name: string, mode: Job['mode']): Job {
  const key = seededBytes(KEY_SIZES[name] ?? 16, 1);
  const cipher = createLoom().cipher({ cipher: name, mode, padding: 'none' }, key);
  const iv = seededBytes(cipher.description.ivSize, 2);
  const data = seededBytes(MIB, 3);
  const title = `${name} ${mode === 'CBC' ? 'CBC decrypt' : mode}`;
  return { cipher: name, mode, title, key, iv, data, ours: () => cipher.decrypt(data, { iv }) };
}
