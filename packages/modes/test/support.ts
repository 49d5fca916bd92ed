import { createRegistry } from '@cipherloom/core';
import { js } from '@cipherloom/provider-js';
import { allModes } from '../src/index.ts';

/** Blocks only, so that every mode runs composed. */
export const loom = createRegistry({ providers: [js], modes: allModes, policy: 'legacy' });

export function inChunks(session, data, sizes) {
  const parts = [];
  for (let at = 0, turn = 0; at < data.length; turn++) {
    const size = sizes[turn % sizes.length];
    const chunk = data.slice(at, at + size);
    parts.push(session.update(chunk));
    chunk.fill(0xee); // A session must not look back at the caller's buffer.
    at += size;
  }
  return Uint8Array.from(Buffer.concat([...parts, session.final()]));
}
