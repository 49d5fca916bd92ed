import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

export * as onNode from '../src/index.ts';

// The second backend is tested as browsers get it: bundled, with no Node built-in to be had.
const [bundle] = buildSync({
  entryPoints: [fileURLToPath(new URL('../src/index.ts', import.meta.url))],
  bundle: true,
  platform: 'browser',
  globalName: 'digest',
  write: false,
}).outputFiles;
export const onNoble = new Function(`${bundle.text}; return digest`)();
