// Node spends about a millisecond on each module it loads, so packages that programs wait for ship few of them.
// Run in a package's folder, after tsc:
//   bundle.ts                        joins the source into one file for each entry point
//   bundle.ts --node [PACKAGE...]    joins dist/index.js and those packages into dist/index.node.js, for Node alone;
//                                    bundlers for browsers keep the separate modules, and drop those not used
import { readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { parseArgs } from 'node:util';
import { build } from 'rolldown';

const { values, positionals: inlined } = parseArgs({ allowPositionals: true, options: { node: { type: 'boolean' } } });

const isOwn = (id: string): boolean => id.startsWith('.') || isAbsolute(id);

if (values.node) {
  await build({
    input: './dist/index.js',
    platform: 'node',
    external: (id) => id.endsWith('.cjs') || !(isOwn(id) || id.startsWith('#') || inlined.includes(id)),
    output: { file: 'dist/index.node.js', comments: { jsdoc: false } },
  });
} else {
  const { exports, imports, bin } = JSON.parse(readFileSync('package.json', 'utf8'));
  const entries = bin ? ['main'] : (JSON.stringify([exports, imports]).match(/(?<=\.\/dist\/)[^"]+(?=\.js")/g) ?? []);
  await build({
    input: Object.fromEntries(entries.map((name) => [name, `./src/${name}.ts`])),
    platform: 'neutral',
    // Otherwise a chunk may import the entry that is still awaiting it.
    preserveEntrySignatures: 'strict',
    external: (id) => !isOwn(id),
    output: {
      dir: 'dist',
      chunkFileNames: '[name].chunk.js',
      minifyInternalExports: false,
      comments: { jsdoc: false },
      // A command loads only its own part of the CLI. A library's entry points share one file.
      codeSplitting: bin ? true : { groups: [{ name: 'shared', minShareCount: 2 }] },
    },
  });
}
