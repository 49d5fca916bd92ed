// Which kernel runs each cipher. Tables, and every key schedule but that of AES, come from provider-js.
import type { Algorithm } from '@cipherloom/core';
import { AES } from '@cipherloom/core/ciphers';
import { aria } from '@cipherloom/provider-js/aria';
import { blowfish } from '@cipherloom/provider-js/blowfish';
import { camellia } from '@cipherloom/provider-js/camellia';
import { cast5 } from '@cipherloom/provider-js/cast5';
import { des } from '@cipherloom/provider-js/des';
import { desEde } from '@cipherloom/provider-js/des-ede';
import { desx } from '@cipherloom/provider-js/desx';
import { idea } from '@cipherloom/provider-js/idea';
import * as shared from '@cipherloom/provider-js/internal';
import { kasumi } from '@cipherloom/provider-js/kasumi';
import { noekeon } from '@cipherloom/provider-js/noekeon';
import { rijndael256 } from '@cipherloom/provider-js/rijndael-256';
import { seed } from '@cipherloom/provider-js/seed';
import { serpent } from '@cipherloom/provider-js/serpent';
import { sm4 } from '@cipherloom/provider-js/sm4';
import { twofish } from '@cipherloom/provider-js/twofish';
import { xtea } from '@cipherloom/provider-js/xtea';
import * as binaries from '../binaries.generated.ts';
import { aesBoxMaps } from './aes-box.ts';
import * as forms from './forms.ts';

export interface KernelCipher {
  readonly facts: Algorithm;
  /** The module, in base64. */
  readonly binary: string;
  /** Default: `tables`. */
  readonly technique?: Algorithm['technique'];
  schedule(key: Uint8Array): ArrayBufferView;
  tables?(): ArrayBufferView;
}

const desParts = { binary: binaries.des, schedule: forms.unmaskedDesSchedule, tables: shared.desTables };

export const kernelCiphers: readonly KernelCipher[] = [
  {
    facts: AES,
    binary: binaries.aes,
    technique: 'table-free',
    schedule: forms.unexpandedAesKey,
    tables: aesBoxMaps,
  },
  {
    facts: aria,
    binary: binaries.aria,
    schedule: (key) => forms.withLength(shared.ariaSchedule(key)),
    tables: forms.ariaTables,
  },
  { facts: blowfish, binary: binaries.blowfish, schedule: shared.blowfishSchedule },
  {
    facts: camellia,
    binary: binaries.camellia,
    schedule: (key) => forms.withLength(shared.camelliaSchedule(key)),
    tables: shared.camelliaTables,
  },
  { facts: cast5, binary: binaries.cast5, schedule: shared.cast5Schedule, tables: shared.cast5Tables },
  { facts: des, ...desParts },
  { facts: desEde, ...desParts },
  { facts: desx, ...desParts, schedule: forms.desxSchedule },
  { facts: idea, binary: binaries.idea, technique: 'table-free', schedule: shared.ideaSchedule },
  { facts: kasumi, binary: binaries.kasumi, schedule: shared.kasumiSchedule, tables: forms.kasumiTables },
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
