import { createRequire } from 'node:module';
import { pathToFileURL } from 'node:url';
import { constants, runInThisContext } from 'node:vm';
import { CipherloomError, fail } from '../errors.ts';
import type { Provider } from '../provider.ts';
import type { ModuleEntry } from './file.ts';

type Exports = Record<string, unknown>;

/** Imports as if `file` were the importer, so that paths and packages are found beside it. */
async function importFrom(file: string, specifier: string): Promise<Exports> {
  let path: string;
  try {
    path = createRequire(file).resolve(specifier);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== 'ERR_PACKAGE_PATH_NOT_EXPORTED') throw error;
    // A package that exports only under `import`. Node 20 warns that this route is experimental, so it comes second.
    const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
    return runInThisContext('(name) => import(name)', { filename: file, importModuleDynamically })(specifier);
  }
  return import(pathToFileURL(path).href);
}

function isProvider(value: unknown): value is Provider {
  const { name, blocks, ciphers, asyncCiphers, macs } = Object(value) as Provider;
  return typeof name === 'string' && [blocks, ciphers, asyncCiphers, macs].some(Array.isArray);
}

export async function importProvider(file: string, entry: ModuleEntry): Promise<Provider> {
  const { module, export: exportName = 'default' } = entry;
  const exports = await importFrom(file, module).catch((cause: unknown) => {
    const [reason] = (cause instanceof Error ? cause.message : String(cause)).split('\n');
    throw new CipherloomError('INVALID_CONFIG', `${file}: Cannot load "${module}": ${reason}`, { cause });
  });
  // What CommonJS exports may be visible only on its default export.
  const candidates = [exports[exportName], Object(exports.default)[exportName]];
  const others = Object.keys(exports).filter((name) => isProvider(exports[name]));
  const hint = others.length > 0 ? `Set "export" to "${others.join('" or "')}".` : 'A provider is { name, blocks }.';
  return (
    candidates.find(isProvider) ??
    fail('INVALID_CONFIG', `${file}: The export "${exportName}" of "${module}" is not a provider. ${hint}`)
  );
}
