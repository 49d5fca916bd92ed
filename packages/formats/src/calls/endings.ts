// With no format named, a long text message may show its format only at its end. That is looked at last.
import { CipherloomError } from '@cipherloom/core';
import { concatBytes } from '@cipherloom/core/bytes';
import type { Format } from '../contract/format.ts';
import { latin1 } from '../encoding/text.ts';

/** How many bytes an `ending` sees. */
const END = 1024;
const LONGEST = 16 * 2 ** 20;

/** Printable ASCII, in UTF-8 or UTF-16, with any byte-order mark. */
const TEXT = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?[\0\t\n\r -~]*$/;

export const isUnreadable = (error: unknown): error is CipherloomError =>
  error instanceof CipherloomError && error.code === 'INVALID_INPUT';

export function formatByEnding(formats: readonly Format[], input: Uint8Array): Format | undefined {
  if (input.length > LONGEST) return undefined;
  // Without its zero bytes, ASCII in UTF-16 reads as it does in UTF-8.
  const end = latin1(input.subarray(-END)).replaceAll('\0', '');
  return formats.find(({ ending }) => ending && end.search(ending) >= 0);
}

/** Keeps what is read from a stream, so that it can be read again in another way. */
export class Recording implements AsyncIterable<Uint8Array> {
  readonly #source: AsyncIterator<Uint8Array>;
  #chunks: Uint8Array[] | undefined = [];
  #length = 0;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.#source = source[Symbol.asyncIterator]();
  }

  /** A reader that gives up leaves the source open. */
  [Symbol.asyncIterator](): AsyncIterator<Uint8Array> {
    return { next: () => this.#next() };
  }

  async #next(): Promise<IteratorResult<Uint8Array>> {
    const result = await this.#source.next();
    if (result.done) return result;
    this.#length += result.value.length;
    if (this.#length > LONGEST) this.stop();
    this.#chunks?.push(new Uint8Array(result.value));
    return result;
  }

  stop(): void {
    this.#chunks = undefined;
  }

  /** The whole input, unless recording has stopped, or the input is too long or is not text. */
  async wholeText(): Promise<Uint8Array | undefined> {
    if (!this.#chunks || !TEXT.test(latin1(concatBytes(this.#chunks).subarray(0, END)))) return undefined;
    while (this.#chunks) {
      if ((await this.#next()).done) return concatBytes(this.#chunks);
    }
    return undefined;
  }

  async close(): Promise<void> {
    await this.#source.return?.();
  }
}
