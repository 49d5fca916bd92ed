import { defineConfig } from 'vitest/config';

const testsEndingIn = (ending: string): string[] => [
  `{packages,apps,examples}/*/test/**/*${ending}`,
  `test/**/*${ending}`,
];

export default defineConfig({
  test: {
    projects: [
      { extends: true, test: { name: 'quick', include: testsEndingIn('.test.ts'), exclude: ['**/*.slow.test.ts'] } },
      // Long sweeps, outside tools, browsers and other runtimes.
      { extends: true, test: { name: 'slow', include: testsEndingIn('.slow.test.ts') } },
    ],
    maxWorkers: '100%',
    // Generous, because no test measures time and slow machines must pass too.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages load through Node itself, as they do for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
