// What goes into a package's build: its entry points, and the workspace packages that it takes in.
import { existsSync, readdirSync } from 'node:fs';
import { basename, join, sep } from 'node:path';
import { listWorkspaces, packageNameOf, ROOT, type Workspace } from '../workspaces.ts';

export type Platform = 'node' | 'default';

export interface Sources {
  /** The package itself, then those that it takes in. */
  readonly workspaces: readonly Workspace[];
  /** Each output name, such as `index` or `core/bytes`, and its source file. */
  readonly entries: ReadonlyMap<string, string>;
  /** The source file behind `#name` or a package that is taken in. Undefined for any other specifier. */
  resolve(specifier: string, importer: string, platform: Platform): string | undefined;
  /** A source file's path within the build, without its extension, such as `core/config/load`. */
  nameOf(file: string): string;
}

const sourceFolder = ({ folder }: Workspace): string => join(ROOT, folder, 'src');

const fileOrIndex = (stem: string): string => (existsSync(`${stem}.ts`) ? `${stem}.ts` : join(stem, 'index.ts'));

/** Each subpath, such as `.` or `./bytes`, and its source file. */
export function entryPointsOf(workspace: Workspace): Map<string, string> {
  const entryPoints = new Map<string, string>();
  for (const [subpath, target] of Object.entries(workspace.manifest.entryPoints ?? {})) {
    const stem = join(sourceFolder(workspace), target);
    if (!subpath.endsWith('*')) {
      entryPoints.set(subpath, fileOrIndex(stem));
      continue;
    }
    const parent = stem.slice(0, -1);
    for (const name of readdirSync(parent).map((file) => basename(file, '.ts'))) {
      entryPoints.set(subpath.replace('*', name), fileOrIndex(join(parent, name)));
    }
  }
  return entryPoints;
}

export function sourcesOf(workspace: Workspace): Sources {
  const { standalone, devDependencies = {} } = workspace.manifest;
  const takenIn = standalone ? listWorkspaces().filter(({ manifest }) => manifest.name in devDependencies) : [];
  const workspaces = [workspace, ...takenIn];

  const entries = new Map<string, string>();
  for (const each of takenIn) {
    for (const [subpath, file] of entryPointsOf(each)) {
      if (subpath !== './internal') entries.set(basename(each.folder) + subpath.slice(1), file);
    }
  }
  for (const [subpath, file] of entryPointsOf(workspace)) entries.set(subpath.slice(2) || 'index', file);

  function ownerOf(file: string): Workspace {
    const owner = workspaces.find((each) => file.startsWith(sourceFolder(each) + sep));
    if (!owner) throw new Error(`${file} is not a source of ${workspace.manifest.name}`);
    return owner;
  }

  return {
    workspaces,
    entries,
    resolve(specifier, importer, platform) {
      if (specifier.startsWith('#')) {
        const { folder, manifest } = ownerOf(importer);
        return manifest.imports && join(ROOT, folder, manifest.imports[specifier][platform]);
      }
      const name = packageNameOf(specifier);
      const target = workspaces.find(({ manifest }) => manifest.name === name);
      if (!target) return undefined;
      const file = entryPointsOf(target).get(`.${specifier.slice(name.length)}`);
      if (!file) throw new Error(`${importer} imports ${specifier}, which is not among that package's entryPoints`);
      return file;
    },
    nameOf(file) {
      const owner = ownerOf(file);
      const path = file.slice(sourceFolder(owner).length).replaceAll(sep, '/');
      return basename(owner.folder) + path.replace(/\.c?[jt]s$/, '');
    },
  };
}

/** The package's TypeScript files, without hand-written declarations. */
export function sourceFilesOf(workspace: Workspace): string[] {
  const folder = sourceFolder(workspace);
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => /(?<!\.d)\.c?ts$/.test(name))
    .map((name) => join(folder, name));
}
