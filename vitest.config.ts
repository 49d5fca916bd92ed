import { posix } from 'node:path';
import { defineConfig, type Plugin } from 'vitest/config';

const testsEndingIn = (ending: string): string[] => [
  `{packages,apps,examples}/*/test/**/*${ending}`,
  `test/**/*${ending}`,
];

/** A test may import its own package's source. A `.cts` loader in that source runs only from its build. */
const builtLoaders: Plugin = {
  name: 'built-loaders',
  enforce: 'pre',
  resolveId(specifier, importer = '') {
    const path = posix.join(posix.dirname(importer), specifier);
    const [, packages, name, stem] = /^(.*\/packages)\/([^/]+)\/src\/(.+)\.c[jt]s$/.exec(path) ?? [];
    return stem && `${packages}/${name}/dist/cjs/_loaders/${name}/${stem}.cjs`;
  },
};

export default defineConfig({
  plugins: [builtLoaders],
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: testsEndingIn('.test.ts'), exclude: ['**/*.slow.test.ts'] } },
      // Long sweeps, outside tools, browsers and other runtimes.
      { extends: true, test: { name: 'slow', include: testsEndingIn('.slow.test.ts') } },
    ],
    maxWorkers: '100%',
    // Generous, because no test measures time and slow machines must pass too.
    testTimeout: 300_000,
    hookTimeout: 300_000,
    // Built packages load through Node itself, as they do for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
