// Without a tag, a wrong password gives random bytes and often no error. These weigh a result against that chance.
// Evidence is in bits: random bytes reach n bits about once in 2^n tries, or less.

/** One in a million. */
export const CONVINCING = 20;

/** Random bytes stay valid UTF-8 without control characters with a chance of 0.47 for each. */
export const BITS_PER_TEXT_BYTE = 1.1;

export const TRUST_ADVICE = 'If you have decrypted one and found it right, add `trustPassword`.';

export const isControl = (byte: number): boolean =>
  (byte < 32 && byte !== 9 && byte !== 10 && byte !== 13) || byte === 127;

const strictUtf8 = /* @__PURE__ */ new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** Undefined for bytes that are not UTF-8. */
export function asUtf8(bytes: Uint8Array): string | undefined {
  try {
    return strictUtf8.decode(bytes);
  } catch {
    return undefined;
  }
}

export const startsCharacter = (byte: number): boolean => byte >> 6 !== 2;

export function isText(bytes: Uint8Array): boolean {
  let all = 0;
  for (const byte of bytes) {
    if (isControl(byte)) return false;
    all |= byte;
  }
  return all < 128 || asUtf8(bytes) !== undefined;
}

/** As UTF-16, an ASCII character is 98 of 65,536 values, and here it is given half the probability. */
export function wideTextBits(text: string): number {
  const ascii = text.replace(/[^\t\n\r -~]/g, '').length;
  return 8.3 * ascii - (text.length - ascii);
}

/** Text in a legacy code page, taken as nine parts ASCII to one of other letters. */
export const legacyTextBits = (bytes: Uint8Array): number =>
  bytes.reduce((bits, byte) => bits + (isControl(byte) ? -Infinity : byte < 128 ? 1.2 : -2.4), 0);
