// Frees a chunk's memory as soon as it is used. The collector frees tens of megabytes at a time, which the allocator
// hands back to the system, so that every new chunk lands on cold pages: that can cost more than the cipher.
import { MessageChannel, type MessagePort } from 'node:worker_threads';

const WORTH_IT = 1 << 14;

let nowhere: MessagePort | undefined;

/** A buffer that is transferred to a closed port is detached, and has no new owner. */
function release({ buffer, length }: Uint8Array): void {
  if (length < WORTH_IT || length !== buffer.byteLength) return;
  if (!nowhere) {
    nowhere = new MessageChannel().port1;
    nowhere.close();
  }
  nowhere.postMessage(undefined, [buffer as ArrayBuffer]);
}

/** For a source whose chunks are fresh memory that it does not keep. */
export async function* releasing(source: AsyncIterable<Uint8Array>): AsyncIterable<Uint8Array> {
  for await (const chunk of source) {
    yield chunk;
    release(chunk);
  }
}
