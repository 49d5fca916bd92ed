import { readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { entryPointsOf, sourceFilesOf } from '../scripts/build/sources.ts';
import { findCircle, importProblem, importsOf, NEEDS_NODE } from '../scripts/import-rules.ts';
import { listWorkspaces, ROOT } from '../scripts/workspaces.ts';

const workspaces = listWorkspaces();
const named = (folder) => workspaces.find((each) => each.folder === folder);

/** The files of its own package that an import leads to on these platforms. */
function targetsOf({ folder, manifest }, file, specifier, platforms) {
  if (specifier.startsWith('.')) return [join(dirname(file), specifier.replace(/\.cjs$/, '.cts'))];
  return platforms
    .flatMap((platform) => manifest.imports?.[specifier]?.[platform] ?? [])
    .map((path) => join(ROOT, folder, path));
}

describe.each(workspaces)('$folder', (workspace) => {
  const { folder, manifest } = workspace;
  const specifiers = new Map(sourceFilesOf(workspace).map((file) => [file, importsOf(readFileSync(file, 'utf8'))]));
  const importedBy = (file, platforms) =>
    (specifiers.get(file) ?? []).flatMap((specifier) => targetsOf(workspace, file, specifier, platforms));

  function portableFiles() {
    // The stand-in for crypto-js swaps a file for browsers as crypto-js's users expect, and its own tests bundle it.
    if (NEEDS_NODE.test(folder) || folder === 'packages/crypto-js') return new Set();
    if (!manifest.entryPoints) return new Set(specifiers.keys());
    const reached = new Set(
      [...entryPointsOf(workspace)].flatMap(([subpath, file]) => (NEEDS_NODE.test(subpath) ? [] : file)),
    );
    for (const file of reached) for (const target of importedBy(file, ['default'])) reached.add(target);
    return reached;
  }

  it('imports only what it may', () => {
    expect(specifiers.size).toBeGreaterThan(0);
    const portable = portableFiles();
    const problems = [...specifiers].flatMap(([file, imported]) =>
      imported.flatMap((specifier) => {
        const leaves = specifier.startsWith('.') && !join(dirname(file), specifier).startsWith(join(ROOT, folder));
        const problem = leaves ? 'leaves the package' : importProblem(workspace, specifier, portable.has(file));
        return problem ? `${relative(ROOT, file)}: ${specifier} ${problem}` : [];
      }),
    );
    expect(problems).toEqual([]);
  });

  it('has no import circle, of types either', () => {
    const graph = new Map([...specifiers.keys()].map((file) => [file, importedBy(file, ['node', 'default'])]));
    expect(findCircle(graph)?.map((file) => relative(ROOT, file))).toBeUndefined();
  });
});

it('keeps identify from importing a format', () => {
  const files = sourceFilesOf(named('packages/formats')).filter((file) => /[\\/]src[\\/]identify[\\/]/.test(file));
  expect(files.length).toBeGreaterThan(0);
  const imported = files.flatMap((file) => importsOf(readFileSync(file, 'utf8')));
  expect(imported.filter((specifier) => specifier.startsWith('../formats/'))).toEqual([]);
});

it('would catch a circle', () => {
  const graph = new Map(Object.entries({ a: ['b', 'c'], b: ['d'], c: ['d', 'e'], d: [], e: ['c'] }));
  expect(findCircle(graph)).toEqual(['c', 'e', 'c']);
});

it.each([
  ['packages/core', "import { cbc } from '@cipherloom/modes';", 'points the wrong way'],
  ['packages/core', "import nacl from 'tweetnacl';", 'gives core a dependency'],
  ['packages/modes', "export {\n  js,\n} from '@cipherloom/provider-js';", 'points the wrong way'],
  ['packages/provider-js', "const { cbc } = await import('@cipherloom/modes');", 'points the wrong way'],
  ['packages/formats', "import type { Registry } from 'cipherloom';", 'points the wrong way'],
  ['packages/formats', "import 'node:fs';", 'needs Node, and is not behind a node condition'],
  ['apps/cli', "import { x } from '@cipherloom/formats/internal';", 'is not public'],
  ['packages/digest', "const jose = require('jose');", 'is not a declared dependency'],
])('would catch %s doing %j', (folder, source, problem) => {
  expect(importsOf(source).map((specifier) => importProblem(named(folder), specifier, true))).toEqual([problem]);
});
