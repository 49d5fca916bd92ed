// The DNSKEY record (RFC 4034) for RSA (RFC 3110) and DSA (RFC 2536).
import { checkKeys, concatBytes, equalBytes } from '@cipherloom/core/bytes';
import { toBase64 } from '../bytes.ts';
import { checkRange, fail } from '../errors.ts';
import { bitLength, byteLength, bytesToInteger, integerToBytes } from '../integers.ts';
import type { DnskeyFields, KeyData, KeyType, ParsedKey } from '../key-data.ts';

const PROTOCOL = 3;
const RSAMD5 = 1;
const ALGORITHMS = [
  { number: RSAMD5, type: 'rsa', names: ['RSAMD5'] },
  { number: 3, type: 'dsa', names: ['DSA'] },
  { number: 5, type: 'rsa', names: ['RSASHA1'] },
  { number: 6, type: 'dsa', names: ['DSA-NSEC3-SHA1', 'NSEC3DSA'] },
  { number: 7, type: 'rsa', names: ['RSASHA1-NSEC3-SHA1', 'NSEC3RSASHA1'] },
  { number: 8, type: 'rsa', names: ['RSASHA256'] },
  { number: 10, type: 'rsa', names: ['RSASHA512'] },
] as const;

export function findAlgorithm(given: number | string): { number: number; type: KeyType } {
  const wanted = typeof given === 'object' ? '' : String(given).toUpperCase();
  const found = ALGORITHMS.find(({ number, names }) => [String(number), ...names].includes(wanted));
  if (found) return found;
  const known = ALGORITHMS.map(({ number, names }) => `${number} (${names[0]})`).join(', ');
  const shown = /^[\w-]{1,20}$/.test(wanted) ? ` ${wanted}` : '';
  return fail('UNSUPPORTED', `The DNSSEC algorithm${shown} is neither RSA nor DSA. Supported: ${known}`);
}

/** Returns the fields that were given, with the algorithm as a number. */
export function checkDnskeyFields(fields: DnskeyFields, type: KeyType): DnskeyFields {
  checkKeys(fields, ['name', 'flags', 'algorithm'], 'the DNSKEY options');
  const { name, flags } = fields;
  if (name !== undefined && !(typeof name === 'string' && /^([\w.*@/-]|\\[!-~]){1,255}$/.test(name))) {
    fail('INVALID_CONFIG', 'The owner of a DNSKEY record must be a domain name in ASCII, such as "example.org."');
  }
  if (flags !== undefined) checkRange(flags, 0, 0xffff, 'flags');
  const algorithm = fields.algorithm === undefined ? undefined : findAlgorithm(fields.algorithm);
  if (algorithm && algorithm.type !== type) {
    fail('INVALID_CONFIG', `DNSSEC algorithm ${algorithm.number} is not for ${type.toUpperCase()} keys`);
  }
  const checked = Object.entries({ name, flags, algorithm: algorithm?.number });
  return Object.fromEntries(checked.filter(([, value]) => value !== undefined));
}

function encodeKey({ type, numbers }: KeyData): Uint8Array {
  if (type === 'rsa') {
    const exponent = integerToBytes(numbers.e);
    const { length } = exponent;
    const prefix = length < 256 ? [length] : [0, length >> 8, length];
    return concatBytes([Uint8Array.from(prefix), exponent, integerToBytes(numbers.n)]);
  }
  const { p, q, g, y } = numbers;
  const steps = Math.max(0, Math.ceil(byteLength(p) / 8) - 8);
  if (steps > 8 || byteLength(q) !== 20) {
    fail('UNSUPPORTED', `DNSKEY holds DSA up to 1024 bits with a 160-bit q, not ${bitLength(p)} and ${bitLength(q)}`);
  }
  const padded = [p, g, y].map((value) => integerToBytes(value, 64 + 8 * steps));
  return concatBytes([Uint8Array.of(steps), integerToBytes(q), ...padded]);
}

function splitKey(type: KeyType, bytes: Uint8Array): KeyData {
  let at = 0;
  const take = (length: number): bigint => {
    at += length;
    return bytesToInteger(bytes.subarray(at - length, at));
  };
  const first = Number(take(1));
  if (type === 'rsa') return { type, numbers: { e: take(first || Number(take(2))), n: take(bytes.length) } };
  const size = 64 + 8 * first;
  return { type, numbers: { q: take(20), p: take(size), g: take(size), y: take(size) } };
}

export function decodeDnskey(type: KeyType, bytes: Uint8Array): ParsedKey['numbers'] {
  const key = splitKey(type, bytes);
  // Any other spelling of the same numbers would have a key tag that differs from the one we compute.
  if (!equalBytes(encodeKey(key), bytes)) fail('INVALID_KEY', 'The key in the DNSKEY record is damaged or cut short');
  return { ...key.numbers };
}

function withDefaults({ type }: KeyData, fields: DnskeyFields): { flags: number; algorithm: number } {
  return { flags: fields.flags ?? 256, algorithm: Number(fields.algorithm ?? (type === 'rsa' ? 8 : 3)) };
}

export function writeDnskey(key: KeyData, fields: DnskeyFields): string {
  if (key.type === 'rsa' && bitLength(key.numbers.n) > 4096) {
    fail('UNSUPPORTED', `DNSKEY holds RSA up to 4096 bits, not ${bitLength(key.numbers.n)}`);
  }
  const { flags, algorithm } = withDefaults(key, fields);
  const data = `${flags} ${PROTOCOL} ${algorithm} ${toBase64(encodeKey(key))}`;
  return fields.name ? `${fields.name} IN DNSKEY ${data}` : data;
}

/** RFC 4034, appendix B. */
export function computeKeyTag(key: KeyData, fields: DnskeyFields): number {
  const { flags, algorithm } = withDefaults(key, fields);
  const data = concatBytes([Uint8Array.of(flags >> 8, flags, PROTOCOL, algorithm), encodeKey(key)]);
  if (algorithm === RSAMD5) return (data[data.length - 3] << 8) | data[data.length - 2];
  const sum = data.reduce((total, byte, at) => total + (at % 2 ? byte : byte << 8), 0);
  return (sum + (sum >>> 16)) & 0xffff;
}
