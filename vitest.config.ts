import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['{packages,apps,examples}/*/test/**/*.test.ts', 'test/**/*.test.ts'],
    maxWorkers: '100%',
    // Generous, because no test measures time and slow machines must pass too.
    testTimeout: 120_000,
    hookTimeout: 120_000,
    // Built packages load through Node itself, as they do for users.
    server: { deps: { external: [/\/dist\//] } },
  },
});
