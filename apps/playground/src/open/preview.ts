import { detectTextEncoding, toHex } from 'cipherloom/core/bytes';

const TEXT_BYTES = 65_536;
const HEX_BYTES = 4096;

export interface Preview {
  readonly kind: 'text' | 'hex';
  readonly text: string;
  /** How many bytes of the plaintext it shows. */
  readonly shown: number;
}

/** Controls that would be invisible, or would reorder the text around them. */
const MISLEADING = /[^\P{Cc}\t\n\r]|[\u202a-\u202e\u2066-\u2069]/u;

export const spacedHex = (bytes: Uint8Array): string => toHex(bytes).replace(/..(?=.)/g, '$& ');

/** Eight bytes to a line, which fits a phone. */
function hexDump(bytes: Uint8Array): string {
  const lines: string[] = [];
  for (let at = 0; at < bytes.length; at += 8) {
    const line = bytes.subarray(at, at + 8);
    const letters = String.fromCharCode(...line).replace(/[^ -~]/g, '.');
    lines.push(`${at.toString(16).padStart(3, '0')}: ${spacedHex(line).padEnd(23)} ${letters}`);
  }
  return lines.join('\n');
}

function textOf(start: Uint8Array, isCut: boolean): string | undefined {
  try {
    const text = new TextDecoder(detectTextEncoding(start), { fatal: true }).decode(start, { stream: isCut });
    return MISLEADING.test(text) ? undefined : text;
  } catch {
    return undefined;
  }
}

export function previewOf(plaintext: Uint8Array): Preview {
  const start = plaintext.subarray(0, TEXT_BYTES);
  const text = textOf(start, start.length < plaintext.length);
  if (text !== undefined) return { kind: 'text', text, shown: start.length };
  const dumped = plaintext.subarray(0, HEX_BYTES);
  return { kind: 'hex', text: hexDump(dumped), shown: dumped.length };
}
