import { createReadStream } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import { checkKeys, concatBytes, decodeText } from '../bytes.ts';
import { CipherloomError, fail } from '../errors.ts';
import { type Policy, parsePolicy } from '../policy.ts';
import { parseJson } from './json.ts';

export interface ModuleEntry {
  readonly module: string;
  readonly export?: string;
}

export interface ConfigFile {
  readonly providers?: readonly (string | ModuleEntry)[];
  readonly prefer?: Readonly<Record<string, string>>;
  readonly policy?: Policy;
}

const MAX_BYTES = 1 << 20;

const isName = (value: unknown): value is string => typeof value === 'string' && value !== '';

/** Says in any refusal where the setting came from. */
export function inSource<Value>(source: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof CipherloomError)) throw error;
    return fail('INVALID_CONFIG', `${source}: ${error.message}`);
  }
}

function checkProviderEntry(entry: unknown): void {
  if (isName(entry)) return;
  checkKeys(entry, ['module', 'export'], 'a "providers" entry that is not a name');
  const { module, export: exportName = 'default' } = entry as ModuleEntry;
  if (!isName(module)) fail('INVALID_CONFIG', '"module" must be a path or a package name');
  if (!isName(exportName)) fail('INVALID_CONFIG', '"export" must be the name of an export');
}

function checkConfigFile(content: unknown): ConfigFile {
  checkKeys(content, ['providers', 'prefer', 'policy', '$schema'], 'the config');
  const { providers, prefer = {}, policy = 'safe', $schema = '' } = content as Record<string, unknown>;
  if (typeof $schema !== 'string') fail('INVALID_CONFIG', '"$schema" must be a string');
  if (typeof policy !== 'string') fail('INVALID_CONFIG', '"policy" must be a string such as "safe"');
  parsePolicy(policy);
  if (typeof prefer !== 'object' || !prefer || Array.isArray(prefer) || !Object.values(prefer).every(isName)) {
    fail('INVALID_CONFIG', '"prefer" must map cipher names to provider names, such as { "DES_EDE": "forge" }');
  }
  if (providers !== undefined) {
    if (!Array.isArray(providers) || providers.length === 0) {
      fail('INVALID_CONFIG', '"providers" must list at least one provider, such as ["node", "js"]');
    }
    providers.forEach(checkProviderEntry);
  }
  return content as ConfigFile;
}

/** An absent file counts as empty, unless the user named it. */
export async function readConfigFile(path: string, named: boolean): Promise<ConfigFile> {
  let bytes: Uint8Array;
  try {
    // `end` is inclusive, so one byte past the limit arrives. Pipes and devices have no size to ask for.
    bytes = concatBytes(await createReadStream(path, { end: MAX_BYTES }).toArray());
  } catch (cause) {
    const { code, errno = 0 } = cause as NodeJS.ErrnoException;
    if (code === 'ENOENT' && !named) return {};
    const reason = code === 'EISDIR' ? 'it is a folder' : (getSystemErrorMap().get(errno)?.[1] ?? code);
    throw new CipherloomError('INVALID_CONFIG', `Cannot read the config file ${path}: ${reason}`, { cause });
  }
  if (bytes.length > MAX_BYTES) fail('LIMIT', `${path} is too large for a config file: the limit is 1 MiB`);
  return inSource(path, () => checkConfigFile(parseJson(decodeText(bytes, 'The file'), 'The file')));
}
