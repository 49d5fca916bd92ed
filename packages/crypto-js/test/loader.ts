import { readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { compileFunction } from 'node:vm';

export const STAND_IN = fileURLToPath(new URL('..', import.meta.url));

/**
 * A `require` with a cache of its own, for a fresh copy of either library.
 * `withoutNode` does what a bundler does with the `browser` field, and the others replace globals and Node's modules.
 */
export function createLoader(root: string, { withoutNode = false, globals = {}, builtins = {} } = {}) {
  const cache = new Map();
  function load(file) {
    if (withoutNode && basename(file) === 'natives.js') return load(join(dirname(file), 'no-natives.js'));
    if (!cache.has(file)) {
      const module = { exports: {} };
      cache.set(file, module);
      const require = (name) =>
        name.startsWith('.')
          ? load(join(dirname(file), name.replace(/(\.js)?$/, '.js')))
          : (builtins[name] ?? process.getBuiltinModule(name));
      const scope = { module, exports: module.exports, require, ...globals };
      compileFunction(readFileSync(file, 'utf8'), Object.keys(scope)).apply(module.exports, Object.values(scope));
    }
    return cache.get(file).exports;
  }
  return (name = 'index') => load(join(root, `${name}.js`));
}
