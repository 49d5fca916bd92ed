// Builds the package in the current folder into one file for each entry point, beside the declarations from tsc.
// Node spends about a millisecond on each module it loads, so packages that programs wait for ship few of them.
import { existsSync, readFileSync } from 'node:fs';
import { build } from 'rolldown';

const { exports, imports } = JSON.parse(readFileSync('package.json', 'utf8'));
const entries = JSON.stringify([exports, imports]).match(/(?<=\.\/dist\/)[^"]+(?=\.js")/g) ?? [];

await build({
  input: Object.fromEntries(entries.map((name) => [name, `src/${name}.ts`]).filter(([, file]) => existsSync(file))),
  platform: 'neutral',
  external: (id) => !/^(\.|\/|src\/|\w:)/.test(id) || id.endsWith('.cjs'),
  output: {
    dir: 'dist',
    chunkFileNames: '[name].chunk.js',
    minifyInternalExports: false,
    comments: { jsdoc: false },
    codeSplitting: { groups: [{ name: 'shared', minShareCount: 2 }] },
  },
});
