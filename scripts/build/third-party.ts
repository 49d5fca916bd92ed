// Other people's packages stay dependencies, except where they could not load as such.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { packageNameOf } from '../workspaces.ts';

/** These ship only as ES modules, which Jest and Node 22.0 to 22.11 cannot `require`. */
const ESM_ONLY = /^(@noble\/.+|@scure\/.+|age-encryption)$/;

/** It calls `require('crypto')` as it loads, which a bundle for Node in ES module format cannot do. */
export const NEEDS_REQUIRE = 'tweetnacl';

export function isCopiedIn(specifier: string, build: 'cjs' | 'esm' | 'portable'): boolean {
  const name = packageNameOf(specifier);
  return (name === NEEDS_REQUIRE && build !== 'portable') || (ESM_ONLY.test(name) && build === 'cjs');
}

/** The name, version and licence of each package that these modules come from. */
export function licenceNotices(moduleIds: readonly string[]): string {
  const folders = moduleIds.flatMap((id) => /^.*[\\/]node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/.exec(id) ?? []);
  const notices = [...new Set(folders)].map((folder) => {
    const { name, version } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} has no licence file to ship with our copy of it`);
    return `${name} ${version}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
  });
  return [...new Set(notices)].sort().join('\n---\n\n');
}
