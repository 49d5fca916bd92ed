// What programs put after a secret that is too short for a key, where that is not zeros.
export type KeyFill = 'spaces' | 'digit-0' | 'repeat' | 'pkcs7';

const FILLERS: Readonly<Record<KeyFill, (secret: Uint8Array, at: number, size: number) => number>> = {
  spaces: () => 0x20,
  'digit-0': () => 0x30,
  repeat: (secret, at) => secret[at % secret.length],
  pkcs7: (secret, _, size) => size - secret.length,
};

export const KEY_FILLS: readonly KeyFill[] = Object.keys(FILLERS) as KeyFill[];

/** Cuts a long one. */
export const fillTo = (secret: Uint8Array, size: number, fill: KeyFill): Uint8Array =>
  Uint8Array.from({ length: size }, (_, at) => secret[at] ?? FILLERS[fill](secret, at, size));
