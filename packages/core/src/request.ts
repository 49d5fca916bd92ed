// Turns a spec into a checked request: the mode object, and a description with its defaults.
import { type Catalog, infoOf } from './catalog.ts';
import { checkKeys, listSizes, shown } from './checks.ts';
import type { CipherDescription, CipherInfo, Spec } from './cipher.ts';
import { fail } from './errors.ts';
import type { Mode } from './mode.ts';
import { type NamedSpec, parseName } from './names.ts';
import { didYouMean, normalizeName } from './suggest.ts';

export interface Request {
  readonly mode: Mode;
  readonly description: CipherDescription;
}

const SPEC_KEYS = ['cipher', 'mode', 'padding', 'rounds', 'tagLength', 'counter', 'keySize', 'effectiveKeyBits'];

/** `complete` reads every provider for the key sizes; otherwise the first that knows the cipher supplies them. */
export type Resolver = (spec: Spec, complete: boolean) => Request;

export function createResolver(catalog: Catalog, modes: readonly Mode[]): Resolver {
  const byName = new Map(
    modes.flatMap((mode) => [mode.name, ...(mode.aliases ?? [])].map((name) => [normalizeName(name), mode] as const)),
  );
  const modeNames = [...byName.keys()];
  const known = modes.map(({ name }) => name);

  function findMode({ mode }: NamedSpec, { name, blockSize }: CipherInfo): Mode {
    if (!mode && blockSize > 1) fail('INVALID_CONFIG', `${name} needs a mode, such as GCM or CBC`);
    // Java writes the feedback size out even when it is the whole block.
    const given = normalizeName(mode ?? 'stream').replace(new RegExp(`fb${8 * blockSize}$`), 'fb');
    return (
      byName.get(given) ?? fail('UNKNOWN_ALGORITHM', `Unknown mode "${mode ?? given}".${didYouMean(given, known)}`)
    );
  }

  return (given, complete) => {
    if (typeof given !== 'string') checkKeys(given, SPEC_KEYS, 'a spec');
    let spec: NamedSpec = typeof given === 'string' ? parseName(given, modeNames, catalog) : given;
    if (!spec.cipher) fail('INVALID_CONFIG', "A spec needs a cipher, as in { cipher: 'AES', mode: 'GCM' }");
    // People take `chacha20-poly1305` for the name of a cipher.
    const stream = !spec.mode && /^(.+)poly1305$/.exec(normalizeName(spec.cipher));
    if (stream) spec = { ...spec, cipher: stream[1], mode: 'poly1305' };
    const algorithm = catalog.get(spec.cipher);
    const { keySize, rounds, effectiveKeyBits } = spec;
    const lacksSize = (sizes: readonly number[]): boolean => keySize !== undefined && !sizes.includes(keySize);
    const info = complete || lacksSize(algorithm.keySizes) ? catalog.info(spec.cipher) : infoOf([algorithm]);
    const mode = findMode(spec, info);
    if (lacksSize(info.keySizes)) {
      // A name gives the size in bits, and a spec object in bytes.
      const size = typeof given === 'string' ? `${8 * (keySize as number)} bits` : shown(keySize);
      fail('UNKNOWN_ALGORITHM', `${info.name} has keys of ${listSizes(info.keySizes)} bytes, not ${size}`);
    }

    const keyCount = mode.keyCount ?? 1;
    const description = {
      name: `${info.name}${keySize && info.blockSize > 8 ? `-${8 * keySize}` : ''}${mode.name === 'STREAM' ? '' : `-${mode.name}`}`,
      cipher: info.name,
      mode: mode.name,
      blockSize: info.blockSize,
      keySize: keyCount * (keySize ?? spec.usualKeySize ?? info.keySize),
      keySizes: (keySize ? [keySize] : info.keySizes).map((size) => keyCount * size),
      strength: info.strength,
      rounds,
      effectiveKeyBits,
      ...mode.configure(spec, algorithm),
    };
    return { mode, description };
  };
}
