// A `.cts` source file is a loader: it calls `require` late, the one way to load synchronously that bundlers can follow.
// It stays a file of its own that both Node builds share, and it only ever reaches CommonJS. Requiring an ES module fails
// in Jest and older Nodes, and races with an `import()` of the same module.
import { readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { transformSync } from 'rolldown/utils';
import { relativeImport } from './output.ts';
import { type Sources, sourceFilesOf } from './sources.ts';
import { isCopiedIn } from './third-party.ts';

export interface Loaders {
  /** Each loader's path under `dist/`, and its code. */
  readonly files: ReadonlyMap<string, string>;
  /** What they require, as further entry points of the CommonJS build. */
  readonly entries: ReadonlyMap<string, string>;
}

export const loaderPath = (sources: Sources, file: string): string => `cjs/_loaders/${sources.nameOf(file)}.cjs`;

/** A browser cannot load late and synchronously, so for the portable build a loader imports everything at once. */
export function loaderAsModule(source: string): string {
  const imports: string[] = [];
  const body = source.replace(/\brequire\(('[^']+')\)/g, (_, specifier: string) => {
    const name = `loaded${imports.length}`;
    imports.push(`import * as ${name} from ${specifier};\n`);
    return name;
  });
  return imports.join('') + body.replace(/^export = /m, 'export default ');
}

export function compileLoaders(sources: Sources): Loaders {
  const files = new Map<string, string>();
  const entries = new Map<string, string>();

  /** The output name of what a loader requires, or undefined for what stays a dependency. */
  function entryFor(specifier: string, loader: string): string | undefined {
    if (isCopiedIn(specifier, 'cjs')) {
      const name = `_late/${specifier.replace(/^@|\.js$/g, '')}`;
      entries.set(name, fileURLToPath(import.meta.resolve(specifier, pathToFileURL(loader))));
      return name;
    }
    const file = specifier.startsWith('.')
      ? join(dirname(loader), specifier.replace(/\.js$/, '.ts'))
      : sources.resolve(specifier, loader, 'node');
    if (!file) return undefined;
    const [published] = [...sources.entries].find(([, entry]) => entry === file) ?? [];
    const name = published ?? `_late/${sources.nameOf(file)}`;
    entries.set(name, file);
    return name;
  }

  for (const loader of sources.workspaces.flatMap(sourceFilesOf).filter((file) => file.endsWith('.cts'))) {
    const path = loaderPath(sources, loader);
    const { code, errors } = transformSync(loader, readFileSync(loader, 'utf8'), { sourceType: 'commonjs' });
    if (errors.length > 0) throw errors[0];
    const linked = code.replace(/\brequire\("([^"]+)"\)/g, (call, specifier: string) => {
      const entry = entryFor(specifier, loader);
      return entry ? `require("${relativeImport(path, `cjs/${entry}.cjs`)}")` : call;
    });
    // The compiler marks a file whose only imports were types with an empty export.
    files.set(path, `"use strict";\n${linked.replace(/^export \{\};\n/m, '')}`);
  }
  return { files, entries };
}
