// A DNSKEY record as zone files, `dig` and key generators print it.
import { fromBase64 } from '../bytes.ts';
import { fail } from '../errors.ts';
import { byteLength, hasSmallFactor } from '../integers.ts';
import type { ParsedKey } from '../key-data.ts';
import { decodeDnskey, findAlgorithm } from './dnskey.ts';

// An owner, a TTL and a class may each be missing, and `dig +short` prints only what follows the type.
const DNSKEY = /^(?:(?!RRSIG )(?:(\S+) )??(?:(?:\d[\dsmhdw]*|IN) ){0,2}(?:C?DNS)?KEY )?(\d{1,5}) 3 ([\w-]+) (.+)$/i;
const ANY_RECORD = /(^| )(IN|NS|MX|CNAME|PTR|SRV|TXT|DS|RRSIG|C?DNSKEY) |^\d+ 3 /;

interface ZoneRecord {
  /** With single spaces and without comments. */
  text: string;
  /** It ran on without parentheses, as it does once a mail program has wrapped it. */
  rejoined: boolean;
}

function splitRecords(zone: string): ZoneRecord[] {
  const records: ZoneRecord[] = [];
  let inParentheses = false;
  for (const line of zone.replace(/;.*/g, '').split(/[\r\n]/)) {
    const text = line.replace(/[\s()"]+/g, ' ').trim();
    const last = records.at(-1);
    if (text && last && (inParentheses || !(/[^A-Za-z0-9+/= ]/.test(text) || ANY_RECORD.test(text)))) {
      last.text += ` ${text}`;
      last.rejoined ||= !inParentheses;
    } else if (text) {
      records.push({ text, rejoined: false });
    }
    if (/[()]/.test(line)) inParentheses = line.lastIndexOf('(') > line.lastIndexOf(')');
  }
  return records;
}

/** The record does not state the length of an RSA modulus, so a lost line or a stray word would make another key. */
function checkEnd(n: bigint, rejoined: boolean): void {
  if (byteLength(n) % 32 === 0) return;
  if (rejoined) {
    fail('INVALID_KEY', 'It is unclear where the DNSKEY record ends: put its key in parentheses, or on one line');
  }
  if (n % 2n === 0n || hasSmallFactor(n)) fail('INVALID_KEY', 'The key in the DNSKEY record is damaged or cut short');
}

/** Undefined if the text holds no DNSKEY record. */
export function readZoneText(zone: string): ParsedKey | undefined {
  const records = splitRecords(zone).filter(({ text }) => DNSKEY.test(text));
  if (records.length === 0) return undefined;
  if (records.length > 1) fail('INVALID_KEY', `The text holds ${records.length} DNSKEY records: pass the one you want`);
  const [{ text, rejoined }] = records;
  const [, name, flags, algorithmName, base64] = DNSKEY.exec(text) as RegExpExecArray;
  const { type, number } = findAlgorithm(algorithmName);
  const numbers = decodeDnskey(type, fromBase64(base64, 'The key in the DNSKEY record'));
  if (numbers.n) checkEnd(numbers.n, rejoined);
  return { type, numbers, dnskey: { name, flags: Number(flags), algorithm: number } };
}
