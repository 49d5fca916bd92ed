// The ASN.1 structures that hold a key: PKCS#1, OpenSSL's DSA key, SPKI, PKCS#8 and certificates.
import { fail } from '../errors.ts';
import { DSA_NUMBERS, type KeyData, nameNumbers, type ParsedKey, RSA_NUMBERS } from '../key-data.ts';
import * as der from './der.ts';

const RSA = '1.2.840.113549.1.1.1';
const DSA = '1.2.840.10040.4.1';
const OTHER_KEYS: Readonly<Record<string, string>> = {
  '1.2.840.113549.1.1.10': 'RSA-PSS (RSA with restrictions attached)',
  '1.2.840.10045.2.1': 'EC',
  '1.3.101.110': 'X25519',
  '1.3.101.112': 'Ed25519',
};

export const unsupportedType = (type: string): never =>
  fail('UNSUPPORTED', `This key's type is ${type}; only plain RSA and DSA keys are supported`);

const LETTERS: Readonly<Record<number, string>> = {
  [der.INTEGER]: 'I',
  [der.BIT_STRING]: 'B',
  [der.OCTET_STRING]: 'O',
  [der.SEQUENCE]: 'S',
};

/** A letter for each item's type. It tells the structures apart better than PEM labels, which are often wrong. */
export const shapeOf = (items: readonly der.Element[]): string => items.map(({ tag }) => LETTERS[tag] ?? '?').join('');

function readRsa(items: readonly der.Element[]): ParsedKey {
  const shape = shapeOf(items);
  if (shape === 'IIIIIIIIIS') fail('UNSUPPORTED', 'RSA keys with more than two primes are not supported');
  if (shape !== 'II' && shape !== 'IIIIIIIII') der.malformed();
  const values = (shape === 'II' ? items : items.slice(1)).map(der.integerOf);
  // Tools that know only n, e and d fill the rest with zeros.
  const known = values.map((value, at) => (at > 2 && !value ? undefined : value));
  return { type: 'rsa', numbers: nameNumbers(RSA_NUMBERS, known) };
}

function readWrapped(algorithm: der.Element, key: Uint8Array, dsaNumber: 'x' | 'y'): ParsedKey {
  const { oid, parameters } = der.algorithmOf(algorithm);
  if (oid === RSA) return readRsa(der.itemsOf(der.parse(key)));
  if (oid !== DSA) unsupportedType(OTHER_KEYS[oid] ?? oid);
  const [p, q, g] = der.itemsOf(parameters).map(der.integerOf);
  return { type: 'dsa', numbers: { p, q, g, [dsaNumber]: der.integerOf(der.parse(key)) } };
}

function readSpki([algorithm, key]: readonly der.Element[]): ParsedKey {
  if (key.content[0] !== 0) der.malformed();
  return readWrapped(algorithm, key.content.subarray(1), 'y');
}

/** Also reads a certificate request. Neither one's signature is checked. */
function readCertificate(body: der.Element): ParsedKey {
  const fields = der.itemsOf(body).filter(({ tag }) => tag === der.SEQUENCE);
  return readSpki(fields.map(der.itemsOf).find((items) => shapeOf(items) === 'SB') ?? der.malformed());
}

/** Any of the unencrypted structures. */
export function readStructure(bytes: Uint8Array): ParsedKey {
  const items = der.itemsOf(der.parse(bytes));
  const shape = shapeOf(items);
  if (shape === 'SB') return readSpki(items);
  if (shape === 'SSB') return readCertificate(items[0]);
  if (shape.startsWith('ISO')) return readWrapped(items[1], items[2].content, 'x');
  if (shape === 'IIIIII') return { type: 'dsa', numbers: nameNumbers(DSA_NUMBERS, items.slice(1).map(der.integerOf)) };
  if (shape.startsWith('IO')) unsupportedType('EC');
  if (shape === 'ISS') fail('UNSUPPORTED', 'This is a PKCS#12 file: take the key out with `openssl pkcs12 -nocerts`');
  return readRsa(items);
}

const integers = (...values: bigint[]): Uint8Array => der.sequence(...values.map(der.integer));

const algorithmFor = ({ type, numbers }: KeyData): Uint8Array =>
  type === 'rsa' ? der.algorithm(RSA) : der.algorithm(DSA, integers(numbers.p, numbers.q, numbers.g));

/** For RSA, this is PKCS#1's public key. */
export const writeBarePublic = ({ type, numbers }: KeyData): Uint8Array =>
  type === 'rsa' ? integers(numbers.n, numbers.e) : der.integer(numbers.y);

/** PKCS#1's private key, or OpenSSL's counterpart for DSA. */
export function writeTraditional({ type, numbers }: KeyData): Uint8Array {
  const values = type === 'rsa' ? RSA_NUMBERS.map((name) => numbers[name]) : DSA_NUMBERS.map((name) => numbers[name]);
  return integers(0n, ...(values as bigint[]));
}

export const writeSpki = (key: KeyData): Uint8Array =>
  der.sequence(algorithmFor(key), der.encode(der.BIT_STRING, Uint8Array.of(0), writeBarePublic(key)));

export function writePkcs8(key: KeyData): Uint8Array {
  const secret = key.type === 'rsa' ? writeTraditional(key) : der.integer(key.numbers.x as bigint);
  return der.sequence(der.integer(0n), algorithmFor(key), der.encode(der.OCTET_STRING, secret));
}
