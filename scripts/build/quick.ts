// For the edit-and-test loop: in one process, rebuilds the packages whose sources are newer than their build.
import { execSync } from 'node:child_process';
import { existsSync, readdirSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { listWorkspaces, ROOT, type Workspace } from '../workspaces.ts';
import { sourcesOf } from './sources.ts';
import { buildWorkspace } from './workspace.ts';

function newest(path: string): number {
  if (!existsSync(path)) return 0;
  const stats = statSync(path);
  return Math.max(
    stats.mtimeMs,
    ...(stats.isDirectory() ? readdirSync(path).map((name) => newest(join(path, name))) : []),
  );
}

const changedAt = ({ folder }: Workspace, parts: string[]): number =>
  Math.max(...parts.map((part) => newest(join(ROOT, folder, part))));

const npmRun = ({ folder }: Workspace, script: string): unknown =>
  execSync(`npm run --silent ${script}`, { cwd: join(ROOT, folder), stdio: 'inherit' });

const workspaces = listWorkspaces().filter(
  ({ folder, manifest }) => manifest.scripts?.build && folder !== 'packages/crypto-js',
);
const usesSharedBuild = ({ manifest }: Workspace): boolean =>
  manifest.scripts?.build.includes('scripts/build/main.ts') ?? false;

/** Generated sources need other builds, `cipherloom` needs those sources, and the rest needs `cipherloom`. */
function stageOf(workspace: Workspace): number {
  if (!usesSharedBuild(workspace)) return 3;
  if (workspace.manifest.standalone) return 2;
  return workspace.manifest.scripts?.generate ? 1 : 0;
}

for (const workspace of workspaces.sort((a, b) => stageOf(a) - stageOf(b))) {
  const inputs = sourcesOf(workspace).workspaces.map((each) =>
    changedAt(each, ['src', 'package.json', 'scripts', 'assembly']),
  );
  if (Math.max(...inputs) < changedAt(workspace, ['dist'])) continue;
  try {
    if (workspace.manifest.scripts?.generate) npmRun(workspace, 'generate');
    if (usesSharedBuild(workspace)) await buildWorkspace(workspace);
    else npmRun(workspace, 'build');
  } catch (error) {
    rmSync(join(ROOT, workspace.folder, 'dist'), { recursive: true, force: true });
    console.error(`${workspace.folder}: ${(error as Error).message}`);
    process.exitCode = 1;
  }
}
