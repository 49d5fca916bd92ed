// Which kernel runs each cipher. Facts, key schedules and tables all come from provider-js.
import type { Algorithm } from '@cipherloom/core';
import { blowfish } from '@cipherloom/provider-js/blowfish';
import { camellia } from '@cipherloom/provider-js/camellia';
import { cast5 } from '@cipherloom/provider-js/cast5';
import { des } from '@cipherloom/provider-js/des';
import { desEde } from '@cipherloom/provider-js/des-ede';
import { idea } from '@cipherloom/provider-js/idea';
import * as shared from '@cipherloom/provider-js/internal';
import { rijndael256 } from '@cipherloom/provider-js/rijndael-256';
import { serpent } from '@cipherloom/provider-js/serpent';
import { sm4 } from '@cipherloom/provider-js/sm4';
import { twofish } from '@cipherloom/provider-js/twofish';
import { xtea } from '@cipherloom/provider-js/xtea';
import * as binaries from './binaries.generated.ts';

export interface KernelCipher {
  readonly facts: Algorithm;
  /** The module, in base64. */
  readonly binary: string;
  schedule(key: Uint8Array): Int32Array | Uint16Array;
  tables?(): Int32Array;
}

/** For a schedule of both directions whose size varies: puts the bytes of one direction in front, in eight bytes. */
function withLength(keys: Int32Array): Int32Array {
  const prefixed = new Int32Array(2 + keys.length);
  prefixed[0] = keys.byteLength / 2;
  prefixed.set(keys, 2);
  keys.fill(0);
  return prefixed;
}

const desParts = {
  binary: binaries.des,
  schedule: (key: Uint8Array) => withLength(shared.desSchedule(key)),
  tables: shared.desTables,
};

export const kernelCiphers: readonly KernelCipher[] = [
  { facts: blowfish, binary: binaries.blowfish, schedule: shared.blowfishSchedule },
  {
    facts: camellia,
    binary: binaries.camellia,
    schedule: (key) => withLength(shared.camelliaSchedule(key)),
    tables: shared.camelliaTables,
  },
  { facts: cast5, binary: binaries.cast5, schedule: shared.cast5Schedule, tables: shared.cast5Tables },
  { facts: des, ...desParts },
  { facts: desEde, ...desParts },
  { facts: idea, binary: binaries.idea, schedule: shared.ideaSchedule },
  {
    facts: rijndael256,
    binary: binaries.rijndael256,
    schedule: (key) => shared.rijndaelSchedule(key, rijndael256.blockSize),
    tables: shared.rijndaelTables,
  },
  { facts: serpent, binary: binaries.serpent, schedule: shared.serpentSchedule },
  { facts: sm4, binary: binaries.sm4, schedule: shared.sm4Schedule, tables: shared.sm4Tables },
  { facts: twofish, binary: binaries.twofish, schedule: shared.twofishSchedule },
  { facts: xtea, binary: binaries.xtea, schedule: shared.xteaSchedule },
];
