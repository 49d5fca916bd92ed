// Turns a spec into a checked request: the mode object, and a description with its defaults.
import { type Catalog, infoOf } from './catalog.ts';
import { checkKeys, listSizes, shown } from './checks.ts';
import type { CipherDescription, CipherSpec, Spec } from './cipher.ts';
import { fail } from './errors.ts';
import type { Mode } from './mode.ts';
import { type NamedSpec, parseName } from './names.ts';
import type { Algorithm } from './provider.ts';
import { type Need, scheduleProblem } from './selection.ts';
import { didYouMean, normalizeName } from './suggest.ts';

export interface Request {
  readonly mode: Mode;
  readonly description: CipherDescription;
}

export interface Resolver {
  /** With the key sizes of every provider. */
  resolve(spec: Spec): Request;
  /** Reads no provider beyond the first that has the cipher, if that one takes a key of this length. */
  resolveForKey(spec: Spec, keyLength: number): Request;
}

export const SPEC_KEYS: readonly (keyof CipherSpec)[] = [
  'cipher',
  'mode',
  'padding',
  'rounds',
  'tagLength',
  'counter',
  'keySize',
  'effectiveKeyBits',
];

/** What a provider is asked for. `keySizes` are of the whole key, which some modes split in two. */
export function needOf({ mode, description }: Request, keySizes: readonly number[] = description.keySizes): Need {
  return {
    ...description,
    keySizes: keySizes.map((size) => size / (mode.keyCount ?? 1)),
    nativeMode: mode.nativeMode ? mode.nativeMode(description) : mode.name,
    composable: mode.compose !== undefined,
  };
}

/** Refuses rounds or effective key bits that no provider takes with any of the key sizes. */
export function checkSchedule(catalog: Catalog, need: Need): void {
  const problems = catalog
    .definitions(need.cipher)
    .flatMap((definition) => need.keySizes.map((size) => scheduleProblem(definition, size, need)));
  if (problems.every((problem) => problem !== undefined)) fail('INVALID_CONFIG', problems[0]);
}

/** People take `chacha20-poly1305` for the name of a cipher. */
function withPoly1305AsMode(spec: NamedSpec): NamedSpec {
  const cipher = /^(.+)poly1305$/.exec(normalizeName(spec.cipher))?.[1];
  return cipher && !spec.mode ? { ...spec, cipher, mode: 'poly1305' } : spec;
}

/** A stream cipher's key sizes may depend on its mode: Salsa20 takes a 16-byte key, and secretbox does not. */
function definitionsIn(mode: Mode, all: readonly (Algorithm & { mode?: string })[]): readonly Algorithm[] {
  const inMode = all.filter((definition) => definition.blockSize > 1 || definition.mode === mode.name);
  return inMode.length > 0 ? inMode : all;
}

/** Such as `AES-256-GCM`, `Blowfish-CBC` or `RC4`. */
function displayName({ name, blockSize }: Algorithm, mode: Mode, keySize: number | undefined): string {
  const parts = [name];
  if (keySize && blockSize > 8) parts.push(`${8 * keySize}`);
  if (mode.name !== 'STREAM') parts.push(mode.name);
  return parts.join('-');
}

export function createResolver(catalog: Catalog, modes: readonly Mode[]): Resolver {
  const modesByName = new Map<string, Mode>();
  for (const mode of modes) {
    for (const name of [mode.name, ...(mode.aliases ?? [])]) modesByName.set(normalizeName(name), mode);
  }

  function readSpec(given: Spec): NamedSpec {
    if (typeof given === 'string') return withPoly1305AsMode(parseName(given, [...modesByName.keys()], catalog));
    checkKeys(given, SPEC_KEYS, 'a spec');
    if (!given.cipher) fail('INVALID_CONFIG', "A spec needs a cipher, as in { cipher: 'AES', mode: 'GCM' }");
    return withPoly1305AsMode(given);
  }

  function findMode(spec: NamedSpec, { name, blockSize }: Algorithm): Mode {
    if (!spec.mode && blockSize > 1) fail('INVALID_CONFIG', `${name} needs a mode, such as GCM or CBC`);
    const given = spec.mode ?? 'stream';
    // Java and OpenSSL may write the feedback size out even when it is the whole block, as in CFB128.
    const mode = modesByName.get(normalizeName(given).replace(new RegExp(`fb${8 * blockSize}$`), 'fb'));
    if (mode) return mode;
    const known = modes.map((each) => each.name);
    return fail('UNKNOWN_ALGORITHM', `Unknown mode "${String(given)}".${didYouMean(given, known)}`);
  }

  /** `usesFirst` says whether the first provider's key sizes are enough to go by. */
  function resolve(given: Spec, usesFirst: (keySizes: readonly number[], mode: Mode) => boolean): Request {
    const spec = readSpec(given);
    const { keySize, rounds, effectiveKeyBits } = spec;
    const algorithm = catalog.get(spec.cipher);
    const mode = findMode(spec, algorithm);
    const hasKeySize = (sizes: readonly number[]): boolean => keySize === undefined || sizes.includes(keySize);

    let info = infoOf(definitionsIn(mode, catalog.definitions(spec.cipher, 'first')));
    if (!hasKeySize(info.keySizes) || !usesFirst(info.keySizes, mode)) {
      info = infoOf(definitionsIn(mode, catalog.definitions(spec.cipher)));
    }
    if (!hasKeySize(info.keySizes)) {
      // A name gives the size in bits, and a spec object in bytes.
      const size = typeof given === 'string' ? `${8 * (keySize as number)} bits` : shown(keySize);
      fail('UNKNOWN_ALGORITHM', `${info.name} has keys of ${listSizes(info.keySizes)} bytes, not ${size}`);
    }

    const keyCount = mode.keyCount ?? 1;
    // A name's IV size holds only where the provider takes it.
    const ivSize = algorithm.ivSizes?.find((size) => size === spec.ivSize);
    const description = {
      name: displayName(algorithm, mode, keySize),
      cipher: algorithm.name,
      mode: mode.name,
      blockSize: algorithm.blockSize,
      keySize: keyCount * (keySize ?? spec.usualKeySize ?? info.keySize),
      keySizes: (keySize ? [keySize] : info.keySizes).map((size) => keyCount * size),
      strength: algorithm.strength ?? 'unrated',
      rounds,
      effectiveKeyBits,
      ...mode.configure(spec, ivSize === undefined ? algorithm : { ...algorithm, ivSize }),
    };
    return { mode, description };
  }

  return {
    resolve: (spec) => resolve(spec, () => false),
    resolveForKey: (spec, keyLength) =>
      resolve(spec, (sizes, mode) => sizes.includes(keyLength / (mode.keyCount ?? 1))),
  };
}
