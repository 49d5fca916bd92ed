// Builds the modules as CommonJS, as crypto-js's are. `import` and `require` then share one `CryptoJS` in every tool, and
// bundlers go on letting `import * as` see members that are added later. All that the package uses is copied in.
import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build, type InputOptions, type OutputOptions, type Plugin } from 'rolldown';
import { sourcesOf } from '../../../scripts/build/sources.ts';
import { licenceNotices } from '../../../scripts/build/third-party.ts';
import { ROOT, workspaceAt } from '../../../scripts/workspaces.ts';
import { SUBPATHS, type Subpath } from './subpaths.ts';

const inPackage = (...path: string[]): string => join(ROOT, 'packages/crypto-js', ...path);
const write = (name: string, text: string): void => writeFileSync(inPackage(name), text);

const { folder, manifest } = workspaceAt(inPackage());
const sources = sourcesOf({ folder, manifest: { ...manifest, standalone: true } });

/** `natives` is what an import of natives.ts becomes. */
const resolver = (natives: { id: string; external?: boolean }): Plugin => ({
  name: 'stand-in',
  resolveId(specifier, importer) {
    if (!importer) return undefined;
    if (specifier === 'crypto') return { id: specifier, external: true };
    if (specifier === 'node:crypto') return inPackage('scripts/node-crypto.cjs');
    if (specifier.endsWith('../natives.ts')) return natives;
    return specifier.startsWith('.') ? undefined : sources.resolve(specifier, importer, 'default');
  },
});

const INPUT: InputOptions = {
  platform: 'neutral',
  makeAbsoluteExternalsRelative: false,
  treeshake: { moduleSideEffects: (id) => id.startsWith(inPackage('src')) },
  // Bundlers as old as the projects that use crypto-js must be able to parse it.
  transform: { target: 'es2018' },
  // It would report BigInt literals in modules that are then dropped.
  checks: { toleratedTransform: false },
};

const OUTPUT: OutputOptions = { strict: true, generatedCode: { symbols: false }, comments: { jsdoc: false } };

/** Returns the modules whose code went in. */
async function bundle(files: string[]): Promise<string[]> {
  const { output } = await build({
    ...INPUT,
    input: Object.fromEntries(files.map((file) => [basename(file, '.ts'), inPackage('src', file)])),
    // It stays a file of its own, which the `browser` field can name.
    plugins: [resolver({ id: './natives.js', external: true })],
    preserveEntrySignatures: 'allow-extension',
    output: {
      ...OUTPUT,
      dir: inPackage('dist'),
      format: 'cjs',
      chunkFileNames: 'shared-[name].js',
      minifyInternalExports: false,
    },
  });
  return output.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : []));
}

/** A copy of the whole library that imports nothing. */
async function oneFile(format: 'umd' | 'esm'): Promise<string> {
  const { output } = await build({
    ...INPUT,
    input: inPackage('src/one-file.ts'),
    plugins: [resolver({ id: inPackage('src/no-natives.ts') })],
    write: false,
    // At the top of the file, the directive would reach the scripts that a build joins to this one.
    output: { ...OUTPUT, format, name: 'CryptoJS', strict: false, intro: "'use strict';" },
  });
  return output[0].code;
}

const load = createRequire(inPackage('index.js'));

function namesIn(member?: string): string[] {
  load('./dist/all.js');
  const { CryptoJS } = load('./dist/core.js');
  return Object.keys((member?.split('.') ?? []).reduce((parent, key) => parent[key], CryptoJS));
}

/** Node finds the names that `import` may use by reading the text, so a line that never runs lists them. */
function writeSubpath(name: string, { part, member }: Subpath): void {
  const code = [
    "'use strict';",
    `require('./dist/${part}.js');`,
    "const { CryptoJS } = require('./dist/core.js');",
    `module.exports = CryptoJS${member ? `.${member}` : ''};`,
  ];
  const names = namesIn(member);
  if (names.length > 0) code.push(`0 && (module.exports = { ${names.join(', ')} });`);
  write(`${name}.js`, `${code.join('\n')}\n`);
}

/** The aliases keep clear of the names that the bundle has at its top level. */
function namedExports(): string {
  const lines = namesIn().map((name) => `const $${name} = CryptoJS.${name};\nexport { $${name} as ${name} };\n`);
  return lines.join('');
}

for (const name of readdirSync(inPackage())) {
  if (/^dist$|\.(m?js|d\.ts)$/.test(name)) rmSync(inPackage(name), { recursive: true });
}
const parts = readdirSync(inPackage('src/parts')).map((file) => `parts/${file}`);
const modules = [...(await bundle([...parts, 'registry.ts'])), ...(await bundle(['natives.ts', 'no-natives.ts']))];
write('dist/THIRD-PARTY-LICENSES.txt', licenceNotices(modules));

for (const [name, subpath] of SUBPATHS) writeSubpath(name, subpath);
write('crypto-js.js', await oneFile('umd'));
write('crypto-js.mjs', `${await oneFile('esm')}\n${namedExports()}`);
write('registry.js', "'use strict';\nexports.setRegistry = require('./dist/registry.js').setRegistry;\n");
copyFileSync(inPackage('scripts/registry.d.cts'), inPackage('registry.d.ts'));
