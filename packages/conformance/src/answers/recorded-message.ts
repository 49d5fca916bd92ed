import { filler } from '../sample.ts';

export interface Shape {
  readonly cipher: string;
  readonly mode: string;
  readonly ivSize: number;
  readonly authenticated: boolean;
}

export const takesWholeBlocks = (mode: string): boolean => /^(ECB|P?CBC)$/.test(mode);

/** These run the cipher once for each bit or byte, so their test messages are kept short. */
export const hasNarrowFeedback = (mode: string): boolean => /^[CO]FB[18]$/.test(mode);

/** Secretbox has no place for it. */
export const takesAad = ({ cipher, authenticated }: Shape): boolean => authenticated && !/^xsalsa/i.test(cipher);

/** The inputs behind `FINGERPRINTS`. Tags are 16 bytes, and nothing is padded. */
export function recordedMessage(shape: Shape, keyLength: number): Record<'key' | 'iv' | 'aad' | 'data', Uint8Array> {
  const length = hasNarrowFeedback(shape.mode) ? 131 : takesWholeBlocks(shape.mode) ? 66_000 : 66_003;
  return {
    key: filler(keyLength, 1),
    iv: filler(shape.ivSize, 2),
    aad: filler(takesAad(shape) ? 21 : 0, 3),
    data: filler(length, 4),
  };
}
