import { decrypt, type Identification, identify, type Recipe } from 'cipherloom';
import { type Preview, previewOf } from '../open/preview.ts';

export interface Given {
  readonly ciphertext: Blob;
  readonly password?: string;
  readonly iv?: string;
  readonly salt?: string;
}

const bytesOf = async (blob: Blob): Promise<Uint8Array> => new Uint8Array(await blob.arrayBuffer());

export const findRecipes = async ({ ciphertext, ...known }: Given): Promise<Identification[]> =>
  identify(await bytesOf(ciphertext), known);

export const openWith = async (recipe: Recipe, { ciphertext, password }: Given): Promise<Preview> =>
  previewOf(await decrypt(await bytesOf(ciphertext), { ...recipe, password }));
