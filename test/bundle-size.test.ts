import { gzipSync } from 'node:zlib';
import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../scripts/workspaces.ts';

it.each([
  ['core', 10_000, "export * from '@cipherloom/core';"],
  [
    'core, CBC and Blowfish',
    20_000,
    `export * from '@cipherloom/core';
     export { cbcMode } from '@cipherloom/modes';
     export { blowfish } from '@cipherloom/provider-js/blowfish';`,
  ],
])('%s: under %i bytes, minified and gzipped', (name, limit, contents) => {
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    bundle: true,
    minify: true,
    format: 'esm',
    write: false,
  });
  const size = gzipSync(outputFiles[0].contents).length;
  console.log(`${name}: ${size} bytes`);
  expect(size).toBeLessThan(limit);
});
