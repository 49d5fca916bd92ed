// Packs every public package into tarballs/, or the folder given, and prints the command that installs each.
import { execSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { listWorkspaces, type Manifest, ROOT } from './workspaces.ts';

const destination = resolve(process.env.INIT_CWD ?? '.', process.argv[2] ?? join(ROOT, 'tarballs'));
const published = listWorkspaces().filter(({ manifest }) => !manifest.private);
const manifests = new Map(published.map(({ manifest }) => [manifest.name, manifest]));

const tarballOf = ({ name, version }: Manifest): string =>
  join(destination, `${name.replace('@', '').replace('/', '-')}-${version}.tgz`);

/** The package and those of ours that it needs. None is in a registry, so npm has to be given them all. */
function withNeeded(manifest: Manifest): Manifest[] {
  const needed = new Set([manifest]);
  for (const { dependencies, peerDependencies } of needed) {
    for (const name of Object.keys({ ...dependencies, ...peerDependencies })) {
      const ours = manifests.get(name);
      if (ours) needed.add(ours);
    }
  }
  return [...needed];
}

const quoted = (path: string): string =>
  /^[\w@%+=:,./\\-]+$/.test(path) ? path : `'${path.replaceAll("'", "'\\''")}'`;

mkdirSync(destination, { recursive: true });
execSync(`npm pack --silent ${published.map(({ folder }) => `--workspace ${folder}`).join(' ')}`, {
  cwd: ROOT,
  env: { ...process.env, npm_config_pack_destination: destination },
  stdio: ['ignore', 'ignore', 'inherit'],
});
for (const manifest of manifests.values()) {
  console.log(`# ${manifest.name}\nnpm install ${withNeeded(manifest).map(tarballOf).map(quoted).join(' ')}`);
}
