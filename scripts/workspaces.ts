import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT: string = fileURLToPath(new URL('..', import.meta.url));

export interface Manifest {
  readonly name: string;
  readonly private?: boolean;
  readonly version: string;
  readonly scripts?: Readonly<Record<string, string>>;
  /** Each subpath and its file under `src/`, without the extension. A `*` stands for every file or folder there. */
  readonly entryPoints?: Readonly<Record<string, string>>;
  /** True where the build takes in the workspace packages of `devDependencies`, and exports each as a subpath. */
  readonly standalone?: boolean;
  /** The source file of each `#name`, on Node and elsewhere. */
  readonly imports?: Readonly<Record<string, { readonly node: string; readonly default: string }>>;
  readonly dependencies?: Readonly<Record<string, string>>;
  readonly peerDependencies?: Readonly<Record<string, string>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

export interface Workspace {
  /** From the root, such as `packages/core`. */
  readonly folder: string;
  readonly manifest: Manifest;
}

export function listWorkspaces(): Workspace[] {
  return ['packages', 'apps', 'examples']
    .flatMap((parent) => readdirSync(join(ROOT, parent)).map((name) => `${parent}/${name}`))
    .filter((folder) => existsSync(join(ROOT, folder, 'package.json')))
    .map((folder) => ({ folder, manifest: JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8')) }));
}

export function workspaceAt(path: string): Workspace {
  const workspace = listWorkspaces().find(({ folder }) => join(ROOT, folder) === resolve(path));
  if (!workspace) throw new Error(`${path} is not the folder of a workspace`);
  return workspace;
}

/** `@noble/hashes` for `@noble/hashes/sha2.js`. */
export const packageNameOf = (specifier: string): string =>
  specifier.split('/', specifier.startsWith('@') ? 2 : 1).join('/');
