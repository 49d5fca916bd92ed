// The CLI. A command loads only its own part.
import { dirname, isAbsolute, join } from 'node:path';
import { build } from 'rolldown';

export async function buildCommand(dist: string): Promise<void> {
  await build({
    input: { main: join(dirname(dist), 'src/main.ts') },
    platform: 'neutral',
    tsconfig: false,
    // Otherwise a chunk may import the entry that is still awaiting it.
    preserveEntrySignatures: 'strict',
    external: (id) => !id.startsWith('.') && !isAbsolute(id),
    output: { dir: dist, chunkFileNames: '[name].chunk.js', minifyInternalExports: false, comments: { jsdoc: false } },
  });
}
