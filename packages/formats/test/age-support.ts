import { createLoom } from 'cipherloom';
import { generateAgeKey } from '../src/index.ts';

export const loom = createLoom();
export const legacy = createLoom({ policy: 'legacy' });
export const { identity, recipient } = await generateAgeKey();
export const toMe = { loom, recipients: [recipient] };
export const asMe = { loom, identities: [identity] };
export const CHUNK = 65536;
export const SIZES = [0, 1, CHUNK - 1, CHUNK, CHUNK + 1, 2 * CHUNK - 1, 2 * CHUNK, 2 * CHUNK + 1];

export const same = (a, b) => Buffer.compare(a, b) === 0;
export const text = (bytes) => Buffer.from(bytes).toString('latin1');
export const failure = (promise) => promise.then(() => ({ code: 'none', message: '' })).catch((error) => error);

/** Through one buffer that is overwritten for each piece, as a file reader does. */
export function* reusing(data, size) {
  const buffer = new Uint8Array(size);
  for (let at = 0; at < data.length; at += size) {
    const piece = data.subarray(at, at + size);
    buffer.fill(0xee).set(piece);
    yield buffer.subarray(0, piece.length);
  }
}

export async function drain(stream) {
  const parts = [];
  try {
    for await (const part of stream) parts.push(part);
  } catch (error) {
    return { output: Buffer.concat(parts), error };
  }
  return { output: Buffer.concat(parts) };
}
