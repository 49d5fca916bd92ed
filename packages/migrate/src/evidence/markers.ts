// Whether a column was padded as in ISO 7816 and read with zero padding. One value that ends in 0x80 may be a price
// in euros, but padding ends every value so.
import { badInput } from '../errors.ts';
import type { Source } from '../values/source.ts';
import { counted } from '../words.ts';
import { endsInMarker, endsInTextAndMarker, keptPaddingMessage, PADDING_IS_DATA, TELLING_RUN } from './padding.ts';

export class MarkerEvidence {
  readonly #counts = new Map<Source, { all: number; marked: number; afterText: number }>();

  add(source: Source, plaintext: Uint8Array): void {
    let counts = this.#counts.get(source);
    if (!counts) {
      counts = { all: 0, marked: 0, afterText: 0 };
      this.#counts.set(source, counts);
    }
    counts.all++;
    if (!endsInMarker(source.safeguards, plaintext, plaintext.length)) return;
    counts.marked++;
    if (endsInTextAndMarker(source.safeguards, plaintext, plaintext.length)) counts.afterText++;
  }

  /** Throws where all values have the marker, and warns where some do. */
  check(report: (line: string) => void): void {
    for (const [source, { all, marked, afterText }] of this.#counts) {
      const isTelling = marked >= source.shortestRefused && (afterText > 0 || marked >= TELLING_RUN);
      if (marked === all && isTelling) throw badInput(keptPaddingMessage('iso7816'), PADDING_IS_DATA);
      if (afterText === 0 || source.shortestRefused === Infinity) continue;
      report(
        `Warning: kept a last byte 0x80 in ${counted(afterText, 'value')}. If it is not a euro sign but padding, add a recipe with \`padding: 'iso7816'\`.`,
      );
    }
  }
}
