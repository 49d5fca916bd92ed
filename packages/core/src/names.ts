// OpenSSL's and Java's spellings of a spec.
import type { Catalog } from './catalog.ts';
import type { CipherSpec, Padding } from './cipher.ts';
import { fail } from './errors.ts';
import { didYouMean, normalizeName } from './suggest.ts';

export interface NamedSpec extends CipherSpec {
  /** The size OpenSSL derives for a cipher that accepts many. */
  readonly usualKeySize?: number;
}

/** What the cipher part of an OpenSSL name implies beyond the cipher itself. */
function parseCipherPart(name: string, catalog: Catalog): NamedSpec | undefined {
  const [, family, bits] = /^(rc[24])(40|64|128)?$/.exec(name) ?? [];
  if (family) {
    const usualKeySize = +(bits ?? 128) / 8;
    return { cipher: family, usualKeySize, effectiveKeyBits: family === 'rc2' ? 8 * usualKeySize : undefined };
  }
  if (/^(bf|blowfish)$/.test(name)) return { cipher: name, usualKeySize: 16 };
  if (/^des(3|ede3?)$/.test(name)) return { cipher: 'DES_EDE', keySize: name === 'desede' ? 16 : 24 };

  // A name such as SAFER_K128 ends in a number of its own. AES skips that search, which would load every provider.
  const [, cipher, keyBits] = /^(?:id(?=aes))?(.+)(\d{3})$/.exec(name) ?? [];
  if (cipher !== 'aes' && catalog.find(name)) return { cipher: name };
  return cipher && catalog.find(cipher) ? { cipher, keySize: +keyBits / 8 } : undefined;
}

function parseJava(text: string): NamedSpec {
  const [cipher, mode, javaPadding = '', ...extra] = text.split('/').map((part) => normalizeName(part.trim()));
  if (!javaPadding || extra.length) fail('UNKNOWN_ALGORITHM', `"${text}" is not of the form cipher/mode/padding`);
  const padding = javaPadding.replace(/padding$/, '').replace(/^no$/, 'none') as Padding;
  // Java fills a stream cipher's mode in with one of these.
  if (/^(rc4|arcfour|chacha20.*)$/.test(cipher) && /^(none|ecb)$/.test(mode)) return { cipher, padding };
  const aesBits = /^aes(\d+)$/.exec(cipher)?.[1];
  return aesBits ? { cipher: 'aes', keySize: +aesBits / 8, mode, padding } : { cipher, mode, padding };
}

export function parseName(text: string, modeNames: readonly string[], catalog: Catalog): NamedSpec {
  if (text.includes('/')) return parseJava(text);
  const name = normalizeName(text);
  for (const mode of modeNames) {
    const spec = name.endsWith(mode) && parseCipherPart(name.slice(0, -mode.length), catalog);
    if (spec) return { ...spec, mode };
  }

  const spec = parseCipherPart(name, catalog);
  if (spec) {
    // OpenSSL's short aliases stand for a mode too.
    if (/^desede3?$/.test(name)) return { ...spec, mode: 'ecb' };
    const impliesCbc = /^((aes|aria|camellia)\d+|bf|blowfish|cast|des3?|idea|rc2\d*|seed|sm4)$/.test(name);
    return impliesCbc ? { ...spec, mode: 'cbc' } : spec;
  }

  const spellings = ['aes-128', 'aes-192', 'aes-256', 'bf', 'des-ede3'];
  const stems = [...catalog.names(), ...spellings.filter((stem) => catalog.find(stem.replace(/-\d+/, '')))];
  const known = stems
    .flatMap((stem) => [stem, ...modeNames.map((mode) => `${stem}-${mode}`)])
    .map((each) => each.toLowerCase());
  // Not every pair is a real cipher, so they are never listed.
  const hint = didYouMean(text, known).replace(/ Known.*/, '');
  return fail('UNKNOWN_ALGORITHM', `No configured provider and mode make "${text}".${hint}`);
}
