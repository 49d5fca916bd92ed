// The one `CryptoJS` object. As in crypto-js, each subpath adds its algorithms to it when it is loaded.
import { Hex, Latin1, Utf8 } from '../enc/text.ts';
import { Hasher } from '../hash/hasher.ts';
import { HMAC } from '../hash/hmac.ts';
import { type NativeDigest, nativeDigests } from '../hash/native.ts';
import { Base } from '../lib/base.ts';
import { BufferedBlockAlgorithm } from '../lib/buffered.ts';
import { WordArray } from '../lib/word-array.ts';
import { X64Word, X64WordArray } from '../lib/x64.ts';

type Members = Record<string, unknown>;

export const CryptoJS: Members & Record<'lib' | 'enc' | 'algo', Members> = {
  lib: { Base, WordArray, BufferedBlockAlgorithm, Hasher },
  enc: { Hex, Latin1, Utf8 },
  algo: { HMAC },
  x64: { Word: X64Word, WordArray: X64WordArray },
};

export function addHash(name: string, hasher: Hasher, native?: NativeDigest): void {
  CryptoJS.algo[name] = hasher;
  CryptoJS[name] = Hasher._createHelper(hasher);
  CryptoJS[`Hmac${name}`] = Hasher._createHmacHelper(hasher);
  if (native) nativeDigests.set(hasher, native);
}
