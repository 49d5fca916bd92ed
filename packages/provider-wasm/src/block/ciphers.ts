// Which kernel runs each cipher. Tables, and every key schedule but that of AES, come from provider-js.
import type { Algorithm } from '@cipherloom/core';
import { AES } from '@cipherloom/core/ciphers';
import { blowfish } from '@cipherloom/provider-js/blowfish';
import { camellia } from '@cipherloom/provider-js/camellia';
import { cast5 } from '@cipherloom/provider-js/cast5';
import { des } from '@cipherloom/provider-js/des';
import { desEde } from '@cipherloom/provider-js/des-ede';
import { idea } from '@cipherloom/provider-js/idea';
import * as shared from '@cipherloom/provider-js/internal';
import { noekeon } from '@cipherloom/provider-js/noekeon';
import { rijndael256 } from '@cipherloom/provider-js/rijndael-256';
import { seed } from '@cipherloom/provider-js/seed';
import { serpent } from '@cipherloom/provider-js/serpent';
import { sm4 } from '@cipherloom/provider-js/sm4';
import { twofish } from '@cipherloom/provider-js/twofish';
import { xtea } from '@cipherloom/provider-js/xtea';
import * as binaries from '../binaries.generated.ts';

export interface KernelCipher {
  readonly facts: Algorithm;
  /** The module, in base64. */
  readonly binary: string;
  /** Default: `tables`. */
  readonly technique?: Algorithm['technique'];
  schedule(key: Uint8Array): ArrayBufferView;
  tables?(): ArrayBufferView;
}

/** For a schedule of both directions whose size varies: puts the bytes of one direction in front, in eight bytes. */
function withLength(keys: Int32Array): Int32Array {
  const prefixed = new Int32Array(2 + keys.length);
  prefixed[0] = keys.byteLength / 2;
  prefixed.set(keys, 2);
  keys.fill(0);
  return prefixed;
}

/** The kernel expands the key itself, since provider-js would look up a table. See assembly/aes-block.ts. */
function unexpandedAesKey(key: Uint8Array): Uint8Array {
  const schedule = new Uint8Array(16 + key.length);
  schedule[0] = key.length;
  schedule.set(key, 16);
  return schedule;
}

function aesBoxes(): Uint8Array {
  const boxes = new Uint8Array(512);
  shared.rijndaelBox().forEach((output, input) => {
    boxes[input] = output;
    boxes[256 + output] = input;
  });
  return boxes;
}

const desParts = {
  binary: binaries.des,
  schedule: (key: Uint8Array) => withLength(shared.desSchedule(key)),
  tables: shared.desTables,
};

export const kernelCiphers: readonly KernelCipher[] = [
  { facts: AES, binary: binaries.aes, technique: 'table-free', schedule: unexpandedAesKey, tables: aesBoxes },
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
  { facts: idea, binary: binaries.idea, technique: 'table-free', schedule: shared.ideaSchedule },
  { facts: noekeon, binary: binaries.noekeon, technique: 'table-free', schedule: shared.noekeonSchedule },
  {
    facts: rijndael256,
    binary: binaries.rijndael256,
    schedule: (key) => shared.rijndaelSchedule(key, rijndael256.blockSize),
    tables: shared.rijndaelTables,
  },
  { facts: seed, binary: binaries.seed, schedule: shared.seedSchedule, tables: shared.seedTable },
  { facts: serpent, binary: binaries.serpent, technique: 'table-free', schedule: shared.serpentSchedule },
  { facts: sm4, binary: binaries.sm4, schedule: shared.sm4Schedule, tables: shared.sm4Tables },
  { facts: twofish, binary: binaries.twofish, schedule: shared.twofishSchedule },
  { facts: xtea, binary: binaries.xtea, technique: 'table-free', schedule: shared.xteaSchedule },
];
