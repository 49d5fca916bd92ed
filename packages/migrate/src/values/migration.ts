// Migrates one value at a time, for a program whose data is in a live database.
import { checkKeys, isBytes } from '@cipherloom/core/bytes';
import { badInput, concernsOneValue, UncertainValue } from '../errors.ts';
import { endsInTextAndMarker, keptPaddingMessage } from '../evidence/padding.ts';
import { CONVINCING } from '../evidence/text.ts';
import { ownBits } from '../evidence/value.ts';
import { ColumnValues, type MigrationOptions, type Opened } from './column-values.ts';
import type { Row } from './old-values.ts';
import { meansNothing } from './spellings.ts';

interface Readable {
  readonly plaintext: Uint8Array<ArrayBuffer>;
  /** A token's `cty`. */
  readonly contentType?: string;
}

export type ReadResult =
  /** Already a token under the key and context now in use. */
  | (Readable & { readonly status: 'current' })
  /** Opened with an old recipe, key or context. Store `token` in its place. */
  | (Readable & { readonly status: 'old'; readonly token: string })
  | { readonly status: 'empty' }
  /** `uncertain`: too little shows that the result is right. `failed`: nothing opens it. Leave the value as it is. */
  | { readonly status: 'uncertain' | 'failed'; readonly reason: string };

export interface Migration {
  /** Reads a stored value of any age. `row` has the IV and salt for recipes with `perRow`. */
  read(value: string | Uint8Array | null | undefined, row?: Row): Promise<ReadResult>;
  /** The token for a new value. */
  encrypt(value: string | Uint8Array): string;
  /** Wipes the keys. Later calls fail. */
  destroy(): void;
}

export const TOO_SHORT = 'The value is too short to show that the password which opens it is its own';

/** Whether an opened value has less evidence of its own than is needed. */
export const isTooShort = ({ source, weight }: Opened, needed: number): boolean =>
  weight !== undefined && !source?.trusted && ownBits(weight) < needed;

const mayKeepMarker = ({ source, plaintext }: Opened): boolean =>
  source !== undefined && !source.trusted && endsInTextAndMarker(source.safeguards, plaintext, plaintext.length);

export function prepareMigration(options: MigrationOptions): Migration {
  checkKeys(options, ['from', 'to', 'loom'], 'the options of prepareMigration');
  const values = new ColumnValues(options);

  async function read(value: string | Uint8Array, row?: Row): Promise<ReadResult> {
    const opened = await values.open(value, row);
    // No table is in view whose other values could vouch for this one.
    if (isTooShort(opened, CONVINCING)) return { status: 'uncertain', reason: TOO_SHORT };
    if (mayKeepMarker(opened)) return { status: 'uncertain', reason: keptPaddingMessage('iso7816') };
    const readable = { plaintext: opened.plaintext as Uint8Array<ArrayBuffer>, contentType: opened.contentType };
    if (opened.current) return { status: 'current', ...readable };
    return { status: 'old', ...readable, token: values.seal(opened) };
  }

  return {
    async read(value, row) {
      if (value === null || value === undefined) return { status: 'empty' };
      if (typeof value !== 'string' && !isBytes(value)) {
        throw badInput(`The value must be text, bytes or null, got ${typeof value}`);
      }
      if (typeof value === 'string' ? meansNothing(value) : value.length === 0) return { status: 'empty' };
      try {
        return await read(value, row);
      } catch (error) {
        if (!concernsOneValue(error)) throw error;
        return { status: error instanceof UncertainValue ? 'uncertain' : 'failed', reason: error.message };
      }
    },
    encrypt: (value) => values.encrypt(value),
    destroy: () => values.destroy(),
  };
}
