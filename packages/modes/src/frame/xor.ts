/** Long runs are worked in slabs of this many bytes, which stay in the processor's cache. */
export const SLAB_BYTES = 32_768;

/** Below this, making views costs more than it saves. */
export const WORDWISE_FROM = 256;

export const viewOf = (bytes: Uint8Array): DataView => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

/** XORs `source` into `target` from `offset` on, as far as both reach. */
export function xorInto(target: Uint8Array, source: Uint8Array, offset = 0): Uint8Array {
  const length = Math.min(target.length - offset, source.length);
  let at = 0;
  if (length >= WORDWISE_FROM) {
    const into = viewOf(target);
    const from = viewOf(source);
    for (; at + 4 <= length; at += 4) {
      into.setInt32(offset + at, into.getInt32(offset + at, true) ^ from.getInt32(at, true), true);
    }
  }
  for (; at < length; at++) target[offset + at] ^= source[at];
  return target;
}

export const roundUp = (length: number, blockSize: number): number => Math.ceil(length / blockSize) * blockSize;

/** The first `length` bytes. The rest, such as unused keystream, is wiped because the buffer still holds it. */
export const truncate = (bytes: Uint8Array, length: number): Uint8Array =>
  length === bytes.length ? bytes : bytes.fill(0, length).subarray(0, length);
