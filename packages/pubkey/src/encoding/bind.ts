// The K*.private files of BIND's dnssec-keygen and of ldns-keygen.
import { fromBase64 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { bytesToInteger } from '../integers.ts';
import { DSA_NUMBERS, nameNumbers, type ParsedKey, RSA_NUMBERS } from '../key-data.ts';
import { findAlgorithm } from './dnskey.ts';

const FIELDS = {
  rsa: ['Modulus', 'PublicExponent', 'PrivateExponent', 'Prime1', 'Prime2', 'Exponent1', 'Exponent2', 'Coefficient'],
  dsa: ['Prime(p)', 'Subprime(q)', 'Base(g)', 'Public_value(y)', 'Private_value(x)'],
};

/** Undefined if the text is no such file. */
export function readBindFile(text: string): ParsedKey | undefined {
  if (!text.includes('Private-key-format:')) return undefined;
  // Names and values alternate. A value runs to the next name, so it may be wrapped.
  const parts = ` ${text.replace(/;.*/g, '')}`.split(/\s([\w()-]{1,32}):/);
  const field = (name: string): string => {
    const at = parts.indexOf(name);
    return at < 0 ? fail('INVALID_KEY', `The BIND private-key file has no "${name}:" line`) : parts[at + 1].trim();
  };
  const { type, number } = findAlgorithm(Number.parseInt(field('Algorithm'), 10));
  const values = FIELDS[type].map((name) => bytesToInteger(fromBase64(field(name), `The file's ${name}`)));
  const numbers = nameNumbers(type === 'rsa' ? RSA_NUMBERS : DSA_NUMBERS, values);
  return { type, numbers, dnskey: { algorithm: number } };
}
