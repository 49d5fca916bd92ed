import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { fileURLToPath } from 'node:url';

import { build } from 'esbuild';
import { expect, it } from 'vitest';
import { js } from '../dist/esm/index.js';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

const ciphers = [...js.blocks, ...js.ciphers].map((definition) => {
  const file = definition.name.toLowerCase().replace('_', '-');
  return { definition, file, exported: file.replace(/-(.)/, (_, first) => first.toUpperCase()) };
});

it('registers every cipher that has a file or folder', () => {
  const files = readdirSync(`${ROOT}src/ciphers`).map((name) => name.replace(/\.ts$/, ''));
  expect(ciphers.map(({ file }) => file).sort()).toEqual(files.sort());
});

it.each(ciphers)('$file exports only $exported, and bundles for browsers with no other cipher', async (cipher) => {
  const specifier = `@cipherloom/provider-js/${cipher.file}`;
  expect({ ...(await import(specifier)) }).toEqual({ [cipher.exported]: cipher.definition });

  const { outputFiles } = await build({
    stdin: { contents: `export * from '${specifier}'`, resolveDir: ROOT },
    bundle: true,
    format: 'esm',
    platform: 'browser',
    minify: true,
    external: ['@cipherloom/core/ciphers'],
    write: false,
  });
  // A cipher states its name, or imports it with the facts that it shares with other providers.
  const bundled = ciphers.filter(({ definition: { name } }) =>
    new RegExp(`"${name}"|[{,]${name.toUpperCase()} as `).test(outputFiles[0].text),
  );
  expect(bundled.map(({ file }) => file)).toEqual([cipher.file]);
});

it('builds no table on import', () => {
  const script = `
    let bytes = 0;
    const counted = (array) => ((bytes += array.byteLength), array);
    for (const name of ['Uint8Array', 'Uint16Array', 'Int32Array', 'Uint32Array']) {
      globalThis[name] = new Proxy(globalThis[name], { construct: (Type, args) => counted(new Type(...args)) });
    }
    const { js } = await import('@cipherloom/provider-js');
    const onImport = bytes;
    js.blocks[0].create(Buffer.alloc(16), { rounds: 10 });
    console.log(JSON.stringify({ onImport, onFirstKey: bytes }));`;
  const output = execFileSync(process.execPath, ['--input-type=module', '-e', script], { cwd: ROOT, encoding: 'utf8' });
  const { onImport, onFirstKey } = JSON.parse(output);
  expect(onImport).toBeLessThan(256);
  expect(onFirstKey).toBeGreaterThan(4096);
});
