// The direction of imports: apps → cipherloom → the rest → core. See docs/architecture.md.
import { isBuiltin } from 'node:module';
import type { Workspace } from './workspaces.ts';

/** What a package may import besides core. One that is not listed gets core alone. */
const ALLOWED: Readonly<Record<string, RegExp>> = {
  'packages/provider-wasm': /^provider-js$/,
  'packages/conformance': /^modes$/,
  'packages/formats': /^(digest|modes)$/,
  'packages/pubkey': /^(digest|modes|provider-node|provider-js)$/,
  'packages/cipherloom': /^(digest|formats|modes|provider-.+)$/,
  'apps/cli': /./,
  'apps/playground': /^(?!cli$|pubkey$|provider-node$)/,
};

const NODE_ONLY = ['packages/provider-node', 'packages/pubkey', 'apps/cli'];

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
  const name = specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
  const needsNode =
    isBuiltin(specifier) || name === '@cipherloom/provider-node' || /cipherloom.*\/node$/.test(specifier);
  if (needsNode && portable && !NODE_ONLY.includes(folder)) return 'needs Node, and is not behind a node condition';
  if (isBuiltin(specifier)) return undefined;

  const ours = /^(?:@cipherloom\/(.+)|(cipherloom))$/.exec(name)?.slice(1).join('');
  if (ours && name !== manifest.name && ours !== 'core' && !ALLOWED[folder]?.test(ours)) return 'points the wrong way';
  if (!ours && folder === 'packages/core') return 'gives core a dependency';
  const declared = {
    ...manifest.dependencies,
    ...manifest.peerDependencies,
    ...(manifest.private && manifest.devDependencies),
  };
  return name === manifest.name || name in declared ? undefined : 'is not a declared dependency';
}
