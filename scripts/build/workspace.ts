import { copyFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT, type Workspace } from '../workspaces.ts';
import { buildCommand } from './command.ts';
import { buildDeclarations } from './declarations.ts';
import { buildJavaScript } from './javascript.ts';
import { sourcesOf } from './sources.ts';

const SCHEMA = 'config.schema.json';

export async function buildWorkspace(workspace: Workspace): Promise<void> {
  const { folder, manifest } = workspace;
  const dist = join(ROOT, folder, 'dist');
  rmSync(dist, { recursive: true, force: true });
  if (!manifest.entryPoints) return buildCommand(dist);
  const sources = sourcesOf(workspace);
  buildDeclarations(sources, dist);
  await buildJavaScript(sources, dist);
  // An editor finds the schema by its path on disk, not through `exports`.
  if (manifest.standalone) copyFileSync(join(ROOT, 'packages/core', SCHEMA), join(ROOT, folder, SCHEMA));
}
