import { detectTextEncoding } from 'cipherloom/core/bytes';

export const PREVIEW_BYTES = 65_536;

export interface Preview {
  readonly text: string;
  /** Of the whole plaintext. */
  readonly size: number;
}

/** Controls that would be invisible, or would reorder the text around them. */
const MISLEADING = /[^\P{Cc}\t\n\r]|[\u202a-\u202e\u2066-\u2069]/gu;

export function previewOf(plaintext: Uint8Array): Preview {
  const stream = plaintext.length > PREVIEW_BYTES;
  const text = new TextDecoder(detectTextEncoding(plaintext)).decode(plaintext.subarray(0, PREVIEW_BYTES), { stream });
  return { text: text.replace(MISLEADING, '\ufffd'), size: plaintext.length };
}
