// OpenSSL's and Java's spellings of a spec. What a cipher's own names imply is data: see `openSslNames`.
import type { Catalog, Stem } from './catalog.ts';
import type { CipherSpec, Padding } from './cipher.ts';
import { COMMON_NAMES } from './common-names.ts';
import { fail } from './errors.ts';
import type { OpenSslName } from './provider.ts';
import { nearestName, normalizeName } from './suggest.ts';

export type NamedSpec = CipherSpec & Pick<OpenSslName, 'usualKeySize' | 'ivSize'>;

/** A cipher followed by its key size in bits, as in `twofish-192`. */
function sizedStem(name: string, catalog: Catalog): Stem | undefined {
  const [, cipher, keyBits] = /^(.+)(\d{3})$/.exec(name) ?? [];
  if (!cipher || !catalog.find(cipher)) return undefined;
  // Alone, `rc2-256` means CBC as `rc2` does. ECB is never inferred.
  const mode = catalog.commonStem(cipher)?.mode === 'cbc' ? 'cbc' : undefined;
  return { cipher, keySize: Number(keyBits) / 8, mode };
}

/** `name` is normalized. One such as SAFER_K128 ends in a number of its own, so a key size is looked for last. */
export const findStem = (name: string, catalog: Catalog): Stem | undefined =>
  catalog.commonStem(name) ?? catalog.statedStem(name) ?? sizedStem(name, catalog);

/** Reads a name as a stem and a mode, or else as a stem alone. */
function split(
  name: string,
  modeNames: readonly string[],
  readStem: (name: string) => Stem | undefined,
): NamedSpec | undefined {
  for (const mode of modeNames) {
    const stem = name.endsWith(mode) ? readStem(name.slice(0, -mode.length)) : undefined;
    if (stem) return { ...stem, mode, ivSize: undefined };
  }
  return readStem(name);
}

function parseJava(text: string, catalog: Catalog): NamedSpec {
  const [algorithm, mode, javaPadding, ...extra] = text.split('/').map((part) => normalizeName(part.trim()));
  if (!javaPadding || extra.length > 0) fail('UNKNOWN_ALGORITHM', `"${text}" is not of the form cipher/mode/padding`);
  const scheme = javaPadding.replace(/padding$/, '');
  const padding = (scheme === 'no' ? 'none' : scheme) as Padding;
  // Java's only sized names are AES_128, AES_192 and AES_256.
  const aesBits = /^aes(\d+)$/.exec(algorithm)?.[1];
  const spec = aesBits ? { cipher: 'aes', keySize: Number(aesBits) / 8, padding } : { cipher: algorithm, padding };
  // A stream cipher has no mode, and Java fills the place with one of these.
  const filler = mode === 'none' || mode === 'ecb';
  return filler && catalog.find(spec.cipher.replace(/poly1305$/, ''))?.blockSize === 1 ? spec : { ...spec, mode };
}

function unknownName(text: string, modeNames: readonly string[], catalog: Catalog): never {
  const stemsOf = (names: { openSslNames?: object }): string[] => Object.keys(names.openSslNames ?? {});
  const stems = [
    ...catalog.names().flatMap((cipher) => [cipher, ...stemsOf(catalog.get(cipher))]),
    ...COMMON_NAMES.filter(({ name }) => catalog.find(name)).flatMap(stemsOf),
  ];
  const candidates = [...new Set(stems)].flatMap((stem) => [stem, ...modeNames.map((mode) => `${stem}-${mode}`)]);
  // Not every pair is a real cipher, so only the nearest is ever shown.
  const nearest = nearestName(text, candidates);
  const hint = nearest ? ` Did you mean "${nearest.toLowerCase()}"?` : '';
  return fail('UNKNOWN_ALGORITHM', `No configured provider and mode make "${text}".${hint}`);
}

/** `modeNames` are normalized. */
export function parseName(text: string, modeNames: readonly string[], catalog: Catalog): NamedSpec {
  if (text.includes('/')) return parseJava(text, catalog);
  // OpenSSL writes the feedback size of SM4's whole block out: `sm4-cfb128`.
  const suffixes = [...modeNames, 'cfb128', 'ofb128'];
  const name = normalizeName(text);
  // The common names come first, so that `aes-256-gcm` loads no provider beyond the first that has AES.
  return (
    split(name, suffixes, catalog.commonStem) ??
    split(name, suffixes, (stem) => findStem(stem, catalog)) ??
    unknownName(text, modeNames, catalog)
  );
}
