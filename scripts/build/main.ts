// Builds the package in the current folder.
import { workspaceAt } from '../workspaces.ts';
import { buildWorkspace } from './workspace.ts';

await buildWorkspace(workspaceAt(process.cwd()));
