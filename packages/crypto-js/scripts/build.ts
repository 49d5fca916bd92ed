// Builds dist/ as CommonJS alone, as crypto-js is: `import` and `require` then share one `CryptoJS` in every tool.
// All that the package uses is copied in, so that its tarball installs alone.
import { copyFileSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { build, type Plugin } from 'rolldown';
import { sourcesOf } from '../../../scripts/build/sources.ts';
import { licenceNotices } from '../../../scripts/build/third-party.ts';
import { ROOT, workspaceAt } from '../../../scripts/workspaces.ts';
import { SUBPATHS, type Subpath } from './subpaths.ts';

const inPackage = (...path: string[]): string => join(ROOT, 'packages/crypto-js', ...path);
const write = (name: string, text: string): void => writeFileSync(inPackage('dist', name), text);

const { folder, manifest } = workspaceAt(inPackage());
const sources = sourcesOf({ folder, manifest: { ...manifest, standalone: true } });

const resolver: Plugin = {
  name: 'stand-in',
  resolveId(specifier, importer) {
    if (!importer) return undefined;
    if (specifier === 'crypto') return { id: specifier, external: true };
    if (specifier === 'node:crypto') return inPackage('scripts/node-crypto.cjs');
    // It stays a file of its own, which the `browser` field can name.
    if (specifier.endsWith('../natives.ts')) return { id: './natives.js', external: true };
    return specifier.startsWith('.') ? undefined : sources.resolve(specifier, importer, 'default');
  },
};

/** Returns the modules whose code went in. */
async function bundle(files: string[]): Promise<string[]> {
  const { output } = await build({
    input: Object.fromEntries(files.map((file) => [basename(file, '.ts'), inPackage('src', file)])),
    platform: 'neutral',
    plugins: [resolver],
    makeAbsoluteExternalsRelative: false,
    preserveEntrySignatures: 'allow-extension',
    treeshake: { moduleSideEffects: (id) => id.startsWith(inPackage('src')) },
    // Bundlers as old as the projects that use crypto-js must be able to parse it.
    transform: { target: 'es2018' },
    // It would report BigInt literals in modules that are then dropped.
    checks: { toleratedTransform: false },
    output: {
      dir: inPackage('dist/internal'),
      format: 'cjs',
      strict: true,
      generatedCode: { symbols: false },
      chunkFileNames: 'shared-[name].js',
      minifyInternalExports: false,
      comments: { jsdoc: false },
    },
  });
  return output.flatMap((chunk) => (chunk.type === 'chunk' ? chunk.moduleIds : []));
}

/** Node finds the names that `import` may use by reading the text, so a line that never runs lists them. */
function writeSubpath(name: string, { part, member }: Subpath): void {
  const code = [
    "'use strict';",
    `require('./internal/${part}.js');`,
    "const { CryptoJS } = require('./internal/core.js');",
    `module.exports = CryptoJS${member ? `.${member}` : ''};`,
  ];
  const { CryptoJS } = load(`./internal/core.js`);
  const names = Object.keys((member?.split('.') ?? []).reduce((parent, key) => parent[key], CryptoJS));
  if (names.length > 0) code.push(`0 && (module.exports = { ${names.join(', ')} });`);
  write(`${name}.js`, `${code.join('\n')}\n`);
}

rmSync(inPackage('dist'), { recursive: true, force: true });
const parts = readdirSync(inPackage('src/parts')).map((file) => `parts/${file}`);
const modules = [...(await bundle([...parts, 'registry.ts'])), ...(await bundle(['natives.ts']))];
write(
  'package.json',
  `${JSON.stringify({ type: 'commonjs', browser: { './internal/natives.js': false } }, null, 2)}\n`,
);
write('THIRD-PARTY-LICENSES.txt', licenceNotices(modules));

const load = createRequire(inPackage('dist/index.js'));
load('./internal/all.js');
for (const [name, subpath] of SUBPATHS) writeSubpath(name, subpath);
write('registry.js', "'use strict';\nexports.setRegistry = require('./internal/registry.js').setRegistry;\n");
copyFileSync(inPackage('scripts/registry.d.cts'), inPackage('dist/registry.d.ts'));
