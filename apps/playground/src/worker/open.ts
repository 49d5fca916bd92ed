import { CipherloomError, decrypt, type Identification, identify, type Recipe } from 'cipherloom';
import { MAX_GUESSED_ITERATIONS } from '../open/bound.ts';
import { type Preview, previewOf } from '../open/preview.ts';

export interface Given {
  readonly ciphertext: Blob;
  readonly password?: string;
  readonly iv?: string;
  readonly salt?: string;
  readonly iterations?: number;
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

export async function findRecipes({ ciphertext, ...known }: Given): Promise<Identification[]> {
  const bytes = await bytesOf(ciphertext);
  try {
    return await identify(bytes, { ...known, maxIterations: MAX_GUESSED_ITERATIONS });
  } catch (error) {
    if (!(error instanceof CipherloomError) || error.code !== 'LIMIT') throw error;
    // A count that the user or the message states is no guess, so only the library's ceiling applies.
    return identify(bytes, known);
  }
}

export const openWith = async (recipe: Recipe, { ciphertext, password }: Given): Promise<Preview> =>
  previewOf(await decrypt(await bytesOf(ciphertext), { ...recipe, password }));
