// Bytes as source code writes them: `new byte[] { 0x01, (byte) 0xfe }`, `[1, -2]` or `b'\x01a\n'`.
import { fromLatin1 } from './text.ts';

const ESCAPES: Readonly<Record<string, string>> = { n: '\n', r: '\r', t: '\t', '\\': '\\', "'": "'", '"': '"' };

function fromString(text: string): Uint8Array | undefined {
  const [, mark, , quoted] = /^(b?)(['"])(.*)\2$/.exec(text) ?? [];
  const body = quoted ?? text;
  // Without Python's mark or an escape, it is plain text.
  if (!mark && !/\\x/.test(body)) return undefined;
  if (!/^(?:[ -[\]-~]|\\(?:x[\da-fA-F]{2}|[nrt\\'"]))+$/.test(body)) return undefined;
  return fromLatin1(
    body.replace(/\\(?:x(..)|(.))/g, (_, code, letter) =>
      code ? String.fromCharCode(Number.parseInt(code, 16)) : ESCAPES[letter],
    ),
  );
}

function byteOf(item: string): number {
  const bare = item.trim().replace(/^\(\s*byte\s*\)\s*/, '');
  if (/^'[ -~]'$/.test(bare)) return bare.charCodeAt(1);
  const [, sign, hex, decimal] = /^(-?)(?:(?:0x|&h)([\da-f]{1,2})|(\d{1,3}))$/i.exec(bare) ?? [];
  const size = hex ? Number.parseInt(hex, 16) : Number(decimal);
  return sign ? -size : size;
}

function fromList(text: string): Uint8Array | undefined {
  // The list is in the last brackets. What comes before names its type.
  const list = /^(?:[\w\s.[\](]*[[{(])?((?:\(\s*byte\s*\)|[^[\]{}()])*)[\]})\s;]*$/.exec(text)?.[1];
  const bytes = list?.replace(/,\s*$/, '').split(',').map(byteOf) ?? [];
  return bytes.length > 1 && bytes.every((byte) => byte >= -128 && byte <= 255) ? Uint8Array.from(bytes) : undefined;
}

export const fromLiteral = (text: string): Uint8Array | undefined => fromString(text.trim()) ?? fromList(text.trim());
