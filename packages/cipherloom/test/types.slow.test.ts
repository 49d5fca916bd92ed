import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { expect, it } from 'vitest';

const OPTIONS = '--ignoreConfig --noEmit --strict --module nodenext --target es2022'.split(' ');

it.each([
  ['es2022,dom', ['released.mts', 'results.mts']],
  ['es2022,dom,esnext.disposable', ['using.mts']],
])('with the libs %s, compiles %j', (lib, files) => {
  const cwd = fileURLToPath(new URL('types', import.meta.url));
  const paths = files.map((file) => `${cwd}/${file}`);
  const { status, stdout } = spawnSync('npx', ['tsc', ...OPTIONS, '--lib', lib, ...paths], { encoding: 'utf8' });
  expect([stdout, status]).toEqual(['', 0]);
});
