// Installs and builds, so that `npm start` and `npm test` work on a bare clone.
// Plain JavaScript because it runs before any compiler is installed.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';

function npm(command) {
  const { status } = spawnSync(`npm ${command}`, {
    shell: true,
    stdio: ['ignore', process.stderr, process.stderr],
    env: { ...process.env, TURBO_TELEMETRY_DISABLED: '1' },
  });
  if (status !== 0) process.exit(status ?? 1);
}

if (!existsSync('node_modules/.package-lock.json')) npm('ci --include=dev --no-audit --no-fund');
npm('run --silent build');
