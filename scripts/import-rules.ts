// The direction of imports: apps → cipherloom → the rest → core. See docs/architecture.md.
import { isBuiltin } from 'node:module';
import { packageNameOf, type Workspace } from './workspaces.ts';

/** What a package may import besides core. One that is not listed gets core alone. */
const ALLOWED: Readonly<Record<string, RegExp>> = {
  'packages/provider-wasm': /^provider-js$/,
  'packages/conformance': /^modes$/,
  'packages/formats': /^(digest|modes)$/,
  'packages/pubkey': /^(digest|modes|provider-node|provider-js)$/,
  'packages/migrate': /^(digest|formats)$/,
  'packages/crypto-js': /^(digest|formats|modes|provider-.+)$/,
  'packages/cipherloom': /^(?!cli$|crypto-js$|provider-sodium$)/,
  'apps/cli': /^cipherloom$/,
  'apps/playground': /^cipherloom$/,
  'examples/live-postgres': /^cipherloom$/,
  'examples/own-format': /^cipherloom$/,
};

/** Packages and entry points that need Node's own modules, and so are not for browsers. */
export const NEEDS_NODE: RegExp =
  /(^|\/)(node|node-crypto|register|provider-node|provider-sodium|pubkey|io|cli|live-postgres)$/;

export function importsOf(source: string): string[] {
  const pattern =
    /^(?:import|export)\b[^;'`=]*?\bfrom '([^']+)';|^import '([^']+)';|\b(?:import|require)\('([^']+)'\)/gm;
  return [...source.matchAll(pattern)].map((match) => match[1] ?? match[2] ?? match[3]);
}

/** `portable` says whether a browser can reach the importing file. */
export function importProblem(
  { folder, manifest }: Workspace,
  specifier: string,
  portable: boolean,
): string | undefined {
  if (/^[.#]/.test(specifier)) return undefined;
  const name = packageNameOf(specifier);
  const needsNode = isBuiltin(specifier) || (/^@?cipherloom\//.test(specifier) && NEEDS_NODE.test(specifier));
  if (needsNode && portable) return 'needs Node, and is not behind a node condition';
  if (specifier.endsWith('/internal') && !folder.startsWith('packages/')) return 'is not public';
  if (isBuiltin(specifier)) return undefined;

  const ours = /^(?:@cipherloom\/(.+)|(cipherloom))$/.exec(name)?.slice(1).join('');
  if (ours && name !== manifest.name && ours !== 'core' && !ALLOWED[folder]?.test(ours)) return 'points the wrong way';
  if (!ours && folder === 'packages/core') return 'gives core a dependency';
  const declared = {
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...((manifest.private || manifest.standalone || folder === 'packages/crypto-js') && manifest.devDependencies),
  };
  return name === manifest.name || name in declared ? undefined : 'is not a declared dependency';
}

/** One chain of files that leads back to its start, if there is any. */
export function findCircle(importsByFile: ReadonlyMap<string, readonly string[]>): string[] | undefined {
  const cleared = new Set<string>();
  function visit(file: string, chain: readonly string[]): string[] | undefined {
    if (chain.includes(file)) return [...chain.slice(chain.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    for (const imported of importsByFile.get(file) ?? []) {
      const circle = visit(imported, [...chain, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  }
  return [...importsByFile.keys()].map((file) => visit(file, [])).find(Boolean);
}
