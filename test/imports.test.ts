import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { expect, it } from 'vitest';
import { importProblem, importsOf } from '../scripts/import-rules.ts';
import { listWorkspaces, ROOT } from '../scripts/workspaces.ts';

const workspaces = listWorkspaces();
const named = (folder) => workspaces.find((each) => each.folder === folder);

/** The source files that only a `node` condition leads to. */
function nodeOnlyFiles({ folder, manifest }, files) {
  function reach(skipped) {
    const targets = JSON.stringify([manifest.exports, manifest.imports], (key, value) =>
      key === skipped ? undefined : value,
    );
    const starts = (targets.match(/(?<=\.\/dist\/)[^"]+(?=\.js")/g) ?? []).map((name) =>
      join(ROOT, folder, 'src', `${name}.ts`),
    );
    const reached = new Set(starts.filter((file) => files.has(file)));
    for (const file of reached) {
      for (const specifier of files.get(file) ?? []) {
        if (specifier.startsWith('.')) reached.add(join(dirname(file), specifier.replace(/\.cjs$/, '.cts')));
      }
    }
    return reached;
  }
  const portable = reach('node');
  return [...reach()].filter((file) => !portable.has(file));
}

it.each(workspaces.map(({ folder }) => folder))('%s imports only what it may', (folder) => {
  const source = join(ROOT, folder, 'src');
  const files = new Map(
    readdirSync(source, { recursive: true })
      .filter((name) => /(?<!\.d)\.c?ts$/.test(name))
      .map((name) => [join(source, name), importsOf(readFileSync(join(source, name), 'utf8'))]),
  );
  expect(files.size).toBeGreaterThan(0);
  const nodeOnly = nodeOnlyFiles(named(folder), files);
  const problems = [...files].flatMap(([file, specifiers]) =>
    specifiers.flatMap((specifier) => {
      const leaves = specifier.startsWith('.') && !join(dirname(file), specifier).startsWith(join(ROOT, folder));
      const problem = leaves ? 'leaves the package' : importProblem(named(folder), specifier, !nodeOnly.includes(file));
      return problem ? `${relative(ROOT, file)}: ${specifier} ${problem}` : [];
    }),
  );
  expect(problems).toEqual([]);
});

it.each([
  ['packages/core', "import { cbc } from '@cipherloom/modes';", 'points the wrong way'],
  ['packages/core', "import nacl from 'tweetnacl';", 'gives core a dependency'],
  ['packages/modes', "export {\n  js,\n} from '@cipherloom/provider-js';", 'points the wrong way'],
  ['packages/provider-js', "const { cbc } = await import('@cipherloom/modes');", 'points the wrong way'],
  ['packages/formats', "import type { Registry } from 'cipherloom';", 'points the wrong way'],
  ['packages/formats', "import 'node:fs';", 'needs Node, and is not behind a node condition'],
  ['packages/digest', "const jose = require('jose');", 'is not a declared dependency'],
])('would catch %s doing %j', (folder, source, problem) => {
  expect(importsOf(source).map((specifier) => importProblem(named(folder), specifier, true))).toEqual([problem]);
});
