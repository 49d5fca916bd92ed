// Three manifests must say the same of the one install: the root's, for git, and those of cipherloom and the CLI.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { sourcesOf } from '../scripts/build/sources.ts';
import { listWorkspaces, ROOT } from '../scripts/workspaces.ts';

const root = JSON.parse(readFileSync(join(ROOT, 'package.json'), 'utf8'));
const workspaces = listWorkspaces();
const [library, command] = ['packages/cipherloom', 'apps/cli'].map((at) =>
  workspaces.find(({ folder }) => folder === at),
);

const thirdParty = (chosen) =>
  Object.fromEntries(
    chosen
      .flatMap(({ manifest }) => Object.entries(manifest.dependencies ?? {}))
      .filter(([name]) => !name.includes('cipherloom')),
  );

function routesOf({ main, types, typesVersions, exports }) {
  const { './config.schema.json': _, ...modules } = exports;
  return JSON.stringify({ main, types, typesVersions, modules });
}

it('cipherloom depends on what the packages that it takes in depend on', () => {
  expect(library.manifest.dependencies).toEqual(thirdParty(sourcesOf(library).workspaces.slice(1)));
});

it('the git install depends on what the library and the command do', () => {
  expect(root.dependencies).toEqual(thirdParty([library, command]));
});

it('the git install leads to the files of the library', () => {
  expect(routesOf(root)).toBe(routesOf(library.manifest).replaceAll('./dist/', './packages/cipherloom/dist/'));
});

it.each(workspaces.filter(({ manifest }) => manifest.entryPoints))('$folder has the same builds', ({ manifest }) => {
  expect(routesOf(manifest)).toBe(routesOf(library.manifest));
});
