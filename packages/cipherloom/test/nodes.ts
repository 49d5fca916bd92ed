// The Nodes that the preload is tested on. CI installs the later ones into .runtimes.
import { fileURLToPath } from 'node:url';
import { tool } from '../../../test/support/outside.ts';

function installed(name: string) {
  const path = fileURLToPath(new URL(`../../../.runtimes/${name}`, import.meta.url));
  return { ...tool(`.runtimes/${name}`, path, '--version'), path };
}

export const node24 = installed('node24');

export const NODES = [{ name: 'this Node', present: true, path: process.execPath }, installed('node22'), node24];
