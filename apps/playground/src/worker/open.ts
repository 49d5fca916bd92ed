import { createLoom, decrypt, type Recipe } from 'cipherloom';
import { partsOf } from 'cipherloom/formats';

export interface Given {
  readonly ciphertext: Blob;
  /** Also a key, as it was pasted. */
  readonly password?: string;
  readonly iv?: string;
  readonly salt?: string;
  readonly iterations?: number;
}

export interface Part {
  readonly name: string;
  readonly size: number;
  readonly start: Uint8Array;
}

export interface Opened {
  readonly plaintext: Uint8Array<ArrayBuffer>;
  /** Undefined for a format that cannot say. */
  readonly parts?: readonly Part[];
}

const SHOWN_OF_A_PART = 32;

const loom = createLoom();

export const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

export async function openWith(recipe: Recipe, { ciphertext, password }: Given): Promise<Opened> {
  const message = await bytesOf(ciphertext);
  const options = { ...recipe, password, loom };
  const plaintext = await decrypt(message, options);
  const parts = partsOf(message, options)
    ?.filter(({ bytes }) => bytes.length > 0)
    .map(({ name, bytes }) => ({ name, size: bytes.length, start: bytes.slice(0, SHOWN_OF_A_PART) }));
  return { plaintext, parts };
}
