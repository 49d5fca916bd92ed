// The three builds of a library. docs/architecture.md says who gets which.
import { readFileSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { build, type CodeSplittingGroup, type OutputOptions, type Plugin, type RolldownOutput } from 'rolldown';
import { commonJsHosts, GLOBALS_FROM_NODE, withoutRequireOfBuiltins } from './commonjs-hosts.ts';
import { compileLoaders, loaderAsModule, loaderPath } from './loaders.ts';
import { relativeImport, write } from './output.ts';
import type { Sources } from './sources.ts';
import { isCopiedIn, licenceNotices, NEEDS_REQUIRE } from './third-party.ts';

type Build = 'cjs' | 'esm' | 'portable';

const FROM_DIST = 'from-dist:';
const AS_MODULE = '.as-module.ts';
const EMPTY = '\0empty';

function resolution(sources: Sources, name: Build): Plugin {
  return {
    name: 'resolution',
    resolveId(specifier, importer) {
      if (!importer || specifier.startsWith('\0') || isAbsolute(specifier)) return null;
      if (importer.includes('node_modules')) {
        // It wants Node's crypto only to make keys, which we never ask of it.
        return specifier === 'crypto' && importer.includes(NEEDS_REQUIRE) ? EMPTY : null;
      }
      if (specifier.startsWith('.')) {
        if (!/\.c[jt]s$/.test(specifier)) return null;
        const loader = join(dirname(importer), specifier.slice(0, -'.cjs'.length));
        if (name === 'portable') return loader + AS_MODULE;
        return { id: FROM_DIST + loaderPath(sources, loader), external: true };
      }
      if (isCopiedIn(specifier, name)) return null;
      const file = sources.resolve(specifier, importer, name === 'portable' ? 'default' : 'node');
      return file ? this.resolve(file, importer) : { id: specifier, external: true };
    },
    load(id) {
      if (id.endsWith(AS_MODULE)) return loaderAsModule(readFileSync(id.replace(AS_MODULE, '.cts'), 'utf8'));
      return id === EMPTY ? 'module.exports = {};' : null;
    },
    renderChunk: (code, { fileName }) =>
      code.replace(new RegExp(`${FROM_DIST}([^"]+)`, 'g'), (_, path) => relativeImport(`${name}/${fileName}`, path)),
  };
}

/**
 * Node spends about a millisecond on each module, so all that one of these entries imports becomes one file.
 * A module goes to the first that imports it. `core` stands apart because what loads late needs only that.
 */
const JOINED_ENTRIES = ['core', 'index', 'provider-js'];

/** Every process that preloads it waits for it, so it is one file that shares nothing with the others. */
const PRELOAD = 'register';

const joinedGroups = ({ entries }: Sources): CodeSplittingGroup[] =>
  JOINED_ENTRIES.map((name) => ({ name, test: (id) => id === entries.get(name) }));

function outputOptions(sources: Sources, name: Build): OutputOptions {
  if (name === 'portable') {
    // A file for each module, so that an application's bundler can drop those it does not use.
    const published = new Map([...sources.entries].map(([entry, file]) => [file, entry]));
    return {
      preserveModules: true,
      entryFileNames: ({ facadeModuleId: file }) =>
        file && isAbsolute(file) ? `${published.get(file) ?? `_modules/${sources.nameOf(file)}`}.js` : '[name].js',
    };
  }
  const extension = name === 'cjs' ? 'cjs' : 'js';
  return {
    format: name,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `_chunks/[name].${extension}`,
    codeSplitting: { groups: joinedGroups(sources) },
    ...(name === 'cjs' && { exports: 'named', esModule: true }),
  };
}

function run(sources: Sources, dist: string, name: Build, entries: [string, string][]): Promise<RolldownOutput> {
  return build({
    input: Object.fromEntries(entries),
    platform: 'neutral',
    resolve: { mainFields: ['main'] },
    tsconfig: false,
    // Otherwise a chunk may import the entry that is still awaiting it.
    preserveEntrySignatures: 'strict',
    plugins: [resolution(sources, name), name === 'cjs' && commonJsHosts()],
    transform: { define: name === 'cjs' ? GLOBALS_FROM_NODE : {} },
    // An inlined constant leaves an import of nothing behind, which esbuild warns about.
    optimization: { inlineConst: name !== 'portable' },
    checks: { pluginTimings: false },
    onLog(level, log, print) {
      print(log.code === 'UNRESOLVED_IMPORT' || log.code === 'EMPTY_IMPORT_META' ? 'error' : level, log);
    },
    output: {
      dir: join(dist, name),
      minifyInternalExports: false,
      comments: { jsdoc: false },
      ...outputOptions(sources, name),
    },
  });
}

export async function buildJavaScript(sources: Sources, dist: string): Promise<void> {
  const loaders = compileLoaders(sources);
  for (const [path, code] of loaders.files) write(join(dist, path), withoutRequireOfBuiltins(code));
  const sharing = [...sources.entries].filter(([name]) => name !== PRELOAD);
  const preload = [...sources.entries].filter(([name]) => name === PRELOAD);
  const outputs = await Promise.all([
    run(sources, dist, 'cjs', [...sharing, ...loaders.entries]),
    run(sources, dist, 'esm', sharing),
    ...preload.flatMap((entry) => [run(sources, dist, 'cjs', [entry]), run(sources, dist, 'esm', [entry])]),
    run(sources, dist, 'portable', [...sources.entries]),
  ]);
  const chunks = outputs.flatMap(({ output }) => output);
  const notices = licenceNotices(chunks.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : [])));
  if (notices) write(join(dist, 'THIRD-PARTY-LICENSES.txt'), notices);
}
