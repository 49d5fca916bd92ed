import { resolve } from 'node:path';
import { checkKeys, normalizeName } from '../bytes.ts';
import { fail } from '../errors.ts';
import { parsePolicy } from '../policy.ts';
import type { Provider } from '../provider.ts';
import type { Config } from '../registry-types.ts';
import { type ConfigFile, inSource, readConfigFile } from './file.ts';
import { importProvider } from './module.ts';

export interface LoadConfigOptions {
  /** A file that the user named. Only such a file may load provider modules. Default: `cipherloom.config.json`, if there is one. */
  readonly file?: string;
  /** Default: the process's. */
  readonly cwd?: string;
  /** Default: the process's. */
  readonly env?: Readonly<Record<string, string | undefined>>;
  /** Command-line flags, say. They beat the environment, which beats the file. */
  readonly overrides?: Config;
}

const nameOf = (provider: string | Provider): string =>
  normalizeName(typeof provider === 'string' ? provider : provider?.name);

function fromEnvironment(env: NonNullable<LoadConfigOptions['env']>): Config {
  const providers = env.CIPHERLOOM_PROVIDERS?.match(/[^\s,]+/g) ?? undefined;
  const policy = env.CIPHERLOOM_POLICY?.trim();
  return { providers, policy: policy ? inSource('CIPHERLOOM_POLICY', () => parsePolicy(policy)) : undefined };
}

function loadProviders(entries: ConfigFile['providers'], path: string, named: boolean): Promise<(string | Provider)[]> {
  const load = async (entry: NonNullable<typeof entries>[number]): Promise<string | Provider> => {
    if (typeof entry === 'string') return entry;
    if (named) return importProvider(path, entry);
    const remedy = 'If you trust it, name it with --config, or with the `file` option of loadConfig.';
    return fail(
      'INVALID_CONFIG',
      `${path} asks to run "${entry.module}", but was only found in this folder. ${remedy}`,
    );
  };
  return Promise.all(entries?.map(load) ?? []);
}

/** Gathers a `Config` for `createLoom` from a file, the environment and overrides. */
export async function loadConfig(options: LoadConfigOptions = {}): Promise<Config> {
  checkKeys(options, ['file', 'cwd', 'env', 'overrides'], 'the options of loadConfig');
  const { file, cwd = process.cwd(), env = process.env, overrides = {} } = options;
  checkKeys(overrides, ['providers', 'prefer', 'policy'], 'overrides');
  if (typeof cwd !== 'string' || typeof (file ?? '') !== 'string') {
    fail('INVALID_CONFIG', '"file" and "cwd" must be paths, as strings');
  }
  if (Object(env) !== env) fail('INVALID_CONFIG', '"env" must be an object such as process.env');
  const environment = fromEnvironment(env);
  const chosen = overrides.providers ?? environment.providers;
  if (chosen && !Array.isArray(chosen)) fail('INVALID_CONFIG', '"providers" must be a list, such as ["node", "js"]');

  const named = typeof file === 'string';
  const path = resolve(cwd, file ?? 'cipherloom.config.json');
  const saved = await readConfigFile(path, named);
  const loaded = await loadProviders(saved.providers, path, named);

  // A name from a flag or the environment can pick a provider that the file loaded, but never loads one itself.
  const pick = (name: string) => loaded.find((one) => typeof one !== 'string' && nameOf(one) === nameOf(name)) ?? name;
  const providers = chosen?.map((one) => (typeof one === 'string' ? pick(one) : one)) ?? (saved.providers && loaded);
  // The file's preference for a provider that has been overridden away goes with it.
  const stillChosen = ([, provider]: [string, string]) => chosen?.map(nameOf).includes(nameOf(provider)) ?? true;
  const prefer =
    overrides.prefer ?? (saved.prefer && Object.fromEntries(Object.entries(saved.prefer).filter(stillChosen)));
  const policy = overrides.policy ?? environment.policy ?? saved.policy;
  return {
    ...(providers && { providers }),
    ...(prefer && { prefer }),
    ...(policy !== undefined && { policy: parsePolicy(policy) }),
  };
}
