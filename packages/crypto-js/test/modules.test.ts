import { readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname } from 'node:path';
import { gzipSync } from 'node:zlib';
import { build } from 'esbuild';
import { describe, expect, it } from 'vitest';
import { createLoader, STAND_IN } from './loader.ts';

const ORIGINAL = dirname(createRequire(import.meta.url).resolve('crypto-js'));
const GROUPS = ['lib', 'enc', 'algo', 'x64', 'mode', 'pad', 'format', 'kdf'];

/** Each member of `CryptoJS` and of its groups, by path. */
function membersOf(root) {
  const grouped = GROUPS.flatMap((group) =>
    Object.entries(root[group] ?? {}).map(([name, member]) => [`${group}.${name}`, member]),
  );
  return new Map([['CryptoJS', root], ...Object.entries(root), ...grouped]);
}

describe('a module of crypto-js, loaded alone', () => {
  // `crypto-js.js` is a second copy of the whole library.
  const names = readdirSync(ORIGINAL).flatMap((file) => /^(?!crypto-js)(.+)\.js$/.exec(file)?.[1] ?? []);

  it.each(names)('%s returns the same member, and adds as much to the core', (name) => {
    const [theirs, ours] = [ORIGINAL, STAND_IN].map((folder) => {
      const load = createLoader(folder);
      return { result: load(name), members: membersOf(load('core')), WordArray: load('core').lib.WordArray };
    });
    expect([...ours.members.keys()]).toEqual(expect.arrayContaining([...theirs.members.keys()]));
    // Three of crypto-js's modules return nothing.
    const [path] = [...theirs.members].find(([, member]) => member === theirs.result) ?? [];
    if (theirs.result) expect(ours.result).toBe(ours.members.get(path));
    expect(`${ours.WordArray.create(Uint8Array.of(1, 2))}`).toBe(`${theirs.WordArray.create(Uint8Array.of(1, 2))}`);
  });
});

it('has the same members as crypto-js, each with its methods, constants and defaults', () => {
  const [theirs, ours] = [ORIGINAL, STAND_IN].map((folder) => membersOf(createLoader(folder)()));
  expect([...ours.keys()].sort()).toEqual([...theirs.keys()].sort());
  const outline = (value) => (typeof value === 'object' || typeof value === 'function' ? typeof value : value);
  for (const [path, member] of theirs) {
    for (const name in member) {
      if (name !== '_doCryptBlock')
        expect(outline(ours.get(path)[name]), `${path}.${name}`).toBe(outline(member[name]));
    }
    for (const name in member.cfg) expect(outline(ours.get(path).cfg[name])).toBe(outline(member.cfg[name]));
  }
});

describe('a browser bundle', () => {
  async function sizeOf(contents) {
    const stdin = { contents, resolveDir: STAND_IN };
    const [{ contents: bytes }] = (await build({ stdin, bundle: true, minify: true, write: false })).outputFiles;
    return { minified: bytes.length, gzipped: gzipSync(bytes).length };
  }

  it.each([
    ['from the main entry', "import { AES, SHA256 } from '@cipherloom/crypto-js';", 1],
    [
      'by subpath',
      "import AES from '@cipherloom/crypto-js/aes'; import SHA256 from '@cipherloom/crypto-js/sha256';",
      0.5,
    ],
  ])('of AES and SHA-256 %s is no larger than all of crypto-js', async (_, imports, share) => {
    const all = await sizeOf("import CryptoJS from 'crypto-js'; console.log(CryptoJS);");
    const ours = await sizeOf(`${imports} console.log(AES, SHA256);`);
    expect(ours.minified).toBeLessThanOrEqual(share * all.minified);
    expect(ours.gzipped).toBeLessThanOrEqual(share * all.gzipped);
  });
});
