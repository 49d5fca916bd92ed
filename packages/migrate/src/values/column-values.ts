// Opens a value of any age, and makes its new token.
import { CipherloomError, type Registry } from '@cipherloom/core';
import { equalBytes } from '@cipherloom/core/bytes';
import { type JweOptions, type PreparedJwe, prepareJwe } from '@cipherloom/formats';
import { badInput, badOptions, ValueError } from '../errors.ts';
import { type OldValue, OldValues, type Row } from './old-values.ts';
import { listOfRecipes, type OldRecipe, openSource, type Source } from './source.ts';
import { fromBytea, tokenIn } from './spellings.ts';

export interface MigrationOptions {
  /** The old recipes with their secrets. Old JWE keys or an old context go here too, with `format: 'jwe'`. */
  readonly from?: OldRecipe | readonly OldRecipe[];
  /** The new key or key ring, and the context. */
  readonly to: JweOptions;
  readonly loom: Registry;
}

export interface Opened extends Partial<OldValue> {
  readonly plaintext: Uint8Array;
  readonly contentType?: string;
  /** Whether it is a token under the key and context now in use. */
  readonly current?: boolean;
}

export class ColumnValues {
  readonly sources: readonly Source[];
  readonly #tokens: PreparedJwe;
  readonly #oldTokens: readonly PreparedJwe[];
  readonly #oldValues: OldValues;

  constructor({ from, to, loom }: MigrationOptions) {
    if (typeof to !== 'object' || !to) throw badOptions('A migration needs `to`: the new key, as in { keys, context }');
    const recipes = listOfRecipes(from);
    this.#tokens = prepareJwe({ ...to, loom });
    this.#oldTokens = recipes
      .filter(({ format }) => format === 'jwe')
      .map(({ format: _, ...keys }) => prepareJwe({ ...(keys as JweOptions), loom }));
    this.sources = recipes.filter(({ format }) => format !== 'jwe').map((recipe) => openSource(recipe, loom));
    this.#oldValues = new OldValues(this.sources);
  }

  /** Whether it is settled if the rows' IVs and salts are hex, base64 or text. */
  get knowsSpellings(): boolean {
    return this.#oldValues.knowsSpellings;
  }

  /** Throws, or rejects, for a value that does not open. */
  open(stored: string | Uint8Array, row?: Row): Opened | Promise<Opened> {
    const value = typeof stored === 'string' ? (fromBytea(stored) ?? stored) : stored;
    const token = tokenIn(value);
    if (token) return this.#openToken(token);
    if (this.sources.length === 0) throw new ValueError('The value is not a JWE token, and no recipe says what it is');
    return this.#oldValues.open(value, row);
  }

  /** A token that was opened again and found to hold the value. */
  seal({ plaintext, contentType }: Opened): string {
    const token = this.#tokens.encrypt(plaintext, contentType);
    if (!equalBytes(this.#tokens.decrypt(token), plaintext)) throw badInput('A new token did not give its value back');
    return token;
  }

  encrypt(value: Uint8Array | string): string {
    return this.#tokens.encrypt(value);
  }

  destroy(): void {
    for (const tokens of [this.#tokens, ...this.#oldTokens]) tokens.destroy();
    for (const { prepared } of this.sources) prepared.destroy();
  }

  #openToken(token: string): Opened {
    let failure: unknown;
    for (const tokens of [this.#tokens, ...this.#oldTokens]) {
      try {
        const opened = tokens.open(token);
        return tokens === this.#tokens ? opened : { ...opened, current: false };
      } catch (error) {
        if (!(error instanceof CipherloomError)) throw error;
        failure = error;
      }
    }
    throw failure;
  }
}
