import type { Chunks } from './input.ts';

export interface Peeked {
  /** At least as many bytes as were asked for, unless the stream is shorter. */
  readonly start: Buffer;
  /** The stream from its beginning. */
  readonly chunks: Chunks;
}

/** Looks at the start of a stream without using it up. */
export async function peek(source: Chunks | Iterable<Uint8Array>, length: number): Promise<Peeked> {
  const rest = Symbol.asyncIterator in source ? source[Symbol.asyncIterator]() : source[Symbol.iterator]();
  const parts: Buffer[] = [];
  for (let have = 0; have < length; ) {
    const { done, value } = await rest.next();
    if (done) break;
    parts.push(Buffer.from(value));
    have += value.length;
  }
  const start = Buffer.concat(parts);
  const first = [start];
  // No generator, which would add a step to every chunk and pass no `return` on until it has started.
  const iterator: AsyncIterator<Uint8Array> = {
    next: () => Promise.resolve(first.length > 0 ? { value: first.pop() as Buffer } : rest.next()),
    return: async () => (await rest.return?.()) ?? { done: true, value: undefined },
  };
  return { start, chunks: { [Symbol.asyncIterator]: () => iterator } };
}
