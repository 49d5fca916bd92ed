// Why a construction that has the right key may still not give exactly the plaintext.
import type { Settings } from '../../../contract/choices.ts';
import { isWrapped } from '../../rails/payload.ts';

const QUOTE = 0x22;

/** A Rails message under a key that a `rails` recipe cannot make opens with its wrapper left on. */
export function aboutWrapper(start: Uint8Array, layout: string): string | undefined {
  const isQuoted = start[0] === QUOTE && /\(ciphertext\)--\w+\(iv\)/.test(layout);
  if (!isQuoted && !isWrapped(start)) return undefined;
  return (
    "The value is still inside Ruby's Marshal or Rails' JSON. If Rails wrote it, make the key as this recipe says, " +
    'and give that as key with format "rails".'
  );
}

/** Without padding, only a guess at the size of an unchecked MAC says where the ciphertext ends. A longer guess fits too. */
export function aboutGuessedEnd({ macKeyFrom }: Settings, layout: string, wasPadded: boolean): string | undefined {
  if (macKeyFrom !== 'unknown' || !layout.includes('ciphertext + mac') || wasPadded) return undefined;
  return 'The size of the MAC is a guess, so check that the result does not lack its end.';
}
