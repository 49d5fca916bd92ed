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

/** These run the cipher six times for every 8 bytes, and take no empty message. KW takes only multiples of 8. */
export const isKeyWrap = (mode: string): boolean => /^KWP?$/.test(mode);

/** Secretbox and the key wraps have no place for it. */
export const takesAad = ({ cipher, mode, authenticated }: Shape): boolean =>
  authenticated && !/^xsalsa/i.test(cipher) && !isKeyWrap(mode);

function recordedLength(mode: string): number {
  if (hasNarrowFeedback(mode)) return 131;
  if (isKeyWrap(mode)) return mode === 'KW' ? 1000 : 1003;
  return takesWholeBlocks(mode) ? 66_000 : 66_003;
}

/** The inputs behind `FINGERPRINTS`. Tags are 16 bytes, and nothing is padded. */
export function recordedMessage(shape: Shape, keyLength: number): Record<'key' | 'iv' | 'aad' | 'data', Uint8Array> {
  return {
    key: filler(keyLength, 1),
    iv: filler(shape.ivSize, 2),
    aad: filler(takesAad(shape) ? 21 : 0, 3),
    data: filler(recordedLength(shape.mode), 4),
  };
}
