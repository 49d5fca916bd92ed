import { buildSync } from 'esbuild';
import { expect, it } from 'vitest';
import { ROOT } from '../../../scripts/workspaces.ts';
import { listFormats } from '../src/index.ts';

// The route that docs/reference/writing-a-format.md gives.
const JWE_ONLY = `
  import { createRegistry } from 'cipherloom/core';
  import { decryptText, encryptText } from 'cipherloom/formats/bare';
  import { jwe } from 'cipherloom/formats/jwe';
  import { gcmMode } from 'cipherloom/modes';
  import { aes } from 'cipherloom/provider-js/aes';

  const loom = createRegistry({ providers: [{ name: 'js', blocks: [aes] }], modes: [gcmMode] });
  const options = { format: 'jwe', formats: [jwe], key: new Uint8Array(32).fill(7), loom };
  globalThis.roundTrip = async (text) => decryptText(await encryptText(text, options), options);
`;

it('lets a browser app that uses only JWE bundle under 80 kB', async () => {
  const stdin = { contents: JWE_ONLY, resolveDir: ROOT };
  const [bundle] = buildSync({ stdin, bundle: true, minify: true, platform: 'browser', write: false }).outputFiles;
  console.log(`JWE alone: ${bundle.contents.length} bytes`);
  expect(bundle.contents.length).toBeLessThan(80_000);
  const scope = {};
  new Function('globalThis', bundle.text)(Object.assign(scope, { crypto, performance }));
  expect(await scope.roundTrip('Grüße')).toBe('Grüße');
});

it.each(listFormats())('has a subpath for %s alone', async (name) => {
  const exported = Object.values(await import(/* @vite-ignore */ `cipherloom/formats/${name}`));
  expect(exported.filter((value) => value.prepare).map((format) => format.name)).toEqual([name]);
});
