// As much DER as keys need: one-byte tags and definite, minimal lengths. Nothing here recurses.
import { concatBytes } from '@cipherloom/core/bytes';
import { fail } from '../errors.ts';
import { bitLength, bytesToInteger, integerToBytes } from '../integers.ts';

export const INTEGER = 0x02;
export const BIT_STRING = 0x03;
export const OCTET_STRING = 0x04;
export const NULL = 0x05;
const OID = 0x06;
export const SEQUENCE = 0x30;

export interface Element {
  readonly tag: number;
  readonly content: Uint8Array;
}

export const malformed = (): never => fail('INVALID_KEY', 'The key is damaged or cut short: its DER does not parse');

function split(bytes: Uint8Array): Element[] | undefined {
  const elements: Element[] = [];
  for (let at = 0; at < bytes.length; ) {
    const tag = bytes[at];
    let length = bytes[at + 1];
    at += 2;
    if (length >= 0x80) {
      const digits = bytes.subarray(at, at + length - 0x80);
      at += length - 0x80;
      length = digits.reduce((sum, digit) => sum * 256 + digit, 0);
      if (length < 0x80 || digits[0] === 0) return undefined;
    }
    if ((tag & 0x1f) === 0x1f || !(at + length <= bytes.length)) return undefined;
    elements.push({ tag, content: bytes.subarray(at, at + length) });
    at += length;
  }
  return elements;
}

/** Whether the bytes are one SEQUENCE of whole elements, and nothing more. */
export function isSequence(bytes: Uint8Array): boolean {
  const elements = bytes[0] === SEQUENCE ? split(bytes) : undefined;
  return elements?.length === 1 && split(elements[0].content) !== undefined;
}

export function parse(bytes: Uint8Array): Element {
  const elements = split(bytes);
  return elements?.length === 1 ? elements[0] : malformed();
}

/** Without the elements that follow the first. */
export function firstOf(bytes: Uint8Array): Uint8Array {
  const { tag, content } = split(bytes)?.[0] ?? malformed();
  return encode(tag, content);
}

export const contentOf = (element: Element | undefined, tag: number): Uint8Array =>
  element?.tag === tag ? element.content : malformed();

export const itemsOf = (element: Element | undefined): Element[] => split(contentOf(element, SEQUENCE)) ?? malformed();

/** Unsigned, as OpenSSL reads RSA keys: some old tools left out the sign byte. */
export const integerOf = (element: Element | undefined): bigint => bytesToInteger(contentOf(element, INTEGER));

function oidOf(element: Element | undefined): string {
  const content = contentOf(element, OID);
  if (content.length === 0 || content.length > 32 || content[content.length - 1] > 0x7f) malformed();
  const arcs: number[] = [];
  let arc = 0;
  for (const byte of content) {
    arc = arc * 128 + (byte & 0x7f);
    if (byte > 0x7f) continue;
    arcs.push(arc);
    arc = 0;
  }
  const root = Math.min(2, Math.floor(arcs[0] / 40));
  return [root, arcs[0] - 40 * root, ...arcs.slice(1)].join('.');
}

/** An AlgorithmIdentifier. */
export function algorithmOf(element: Element | undefined): { oid: string; parameters: Element | undefined } {
  const [name, parameters] = itemsOf(element);
  return { oid: oidOf(name), parameters };
}

export function encode(tag: number, ...parts: Uint8Array[]): Uint8Array {
  const content = concatBytes(parts);
  const length = integerToBytes(BigInt(content.length));
  const head = content.length < 0x80 ? [tag] : [tag, 0x80 + length.length];
  return concatBytes([Uint8Array.from(head), length, content]);
}

export const sequence = (...items: Uint8Array[]): Uint8Array => encode(SEQUENCE, ...items);

export const integer = (value: bigint): Uint8Array =>
  encode(INTEGER, integerToBytes(value, (bitLength(value) >> 3) + 1));

export function algorithm(oid: string, parameters: Uint8Array = encode(NULL)): Uint8Array {
  const [root, second, ...rest] = oid.split('.').map(Number);
  const digits = [40 * root + second, ...rest].flatMap((arc) => {
    const base128 = [arc & 0x7f];
    for (let high = arc >> 7; high; high >>= 7) base128.unshift(0x80 | (high & 0x7f));
    return base128;
  });
  return sequence(encode(OID, Uint8Array.from(digits)), parameters);
}
