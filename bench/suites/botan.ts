import { race } from '@cipherloom/conformance';
import { createLoom, type Spec } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import { MIB, megabytesPerSecond, type Row, type Suite } from '../suite.ts';
import { botanSpeed } from '../support/native-peers.ts';
import { median } from '../support/statistics.ts';

/** Every classic block cipher that both have. `botan speed` takes the longest key of each name. */
const BLOCK_CIPHERS: readonly (readonly [ours: string, theirs: string, keySize: number])[] = [
  ['ARIA', 'ARIA-128', 16],
  ['Blowfish', 'Blowfish', 56],
  ['Camellia', 'Camellia-128', 16],
  ['CAST5', 'CAST-128', 16],
  ['DES', 'DES', 8],
  ['DES_EDE', 'TripleDES', 24],
  ['DESX', 'DESX', 24],
  ['IDEA', 'IDEA', 16],
  ['KASUMI', 'KASUMI', 16],
  ['Noekeon', 'Noekeon', 16],
  ['SEED', 'SEED', 16],
  ['Serpent', 'Serpent', 32],
  ['SM4', 'SM4', 16],
  ['Twofish', 'Twofish', 32],
  ['XTEA', 'XTEA', 16],
];

interface Contest {
  readonly name: string;
  readonly spec: Spec;
  readonly keySize: number;
  readonly theirs: string;
}

const CONTESTS: readonly Contest[] = [
  ...BLOCK_CIPHERS.flatMap(([cipher, theirs, keySize]): Contest[] => [
    {
      name: `${cipher} CBC decrypt`,
      spec: { cipher, mode: 'CBC', padding: 'none' },
      keySize,
      theirs: `${theirs}/CBC/NoPadding`,
    },
    { name: `${cipher} CTR`, spec: { cipher, mode: 'CTR' }, keySize, theirs: `CTR-BE(${theirs})` },
  ]),
  { name: 'RC4', spec: { cipher: 'RC4' }, keySize: 16, theirs: 'RC4' },
  { name: 'Salsa20', spec: { cipher: 'Salsa20' }, keySize: 32, theirs: 'Salsa20' },
];

const TURNS = 5;
const TURN_MILLISECONDS = 40;

function measure({ name, spec, keySize, theirs }: Contest): Row | undefined {
  const cipher = createLoom({ policy: 'legacy' }).cipher(spec, seededBytes(keySize, 1));
  const iv = seededBytes(cipher.description.ivSize, 2);
  const data = seededBytes(MIB, 3);
  const inPlace = (): unknown => cipher.decrypt(data, { iv, output: data });
  const [ours, botan]: number[][] = [[], []];
  for (let turn = 0; turn < TURNS; turn++) {
    const speed = botanSpeed(theirs, TURN_MILLISECONDS);
    if (speed === undefined) return undefined;
    botan.push(speed);
    ours.push(megabytesPerSecond(MIB, race({ inPlace }, { turns: 1, turnMilliseconds: TURN_MILLISECONDS }).inPlace));
  }
  return {
    name,
    unit: 'MB/s',
    ours: median(ours),
    peer: { name: 'Botan', value: median(botan) },
    target: { ratio: 1 },
  };
}

export const suite: Suite = {
  title: 'Classic ciphers against Botan',
  method:
    'Every classic cipher that both have. Each side decrypts 1 MiB in place on one thread: the default registry with ' +
    `\`output\`, and \`botan speed\`. Figures are medians of ${TURNS} alternating turns.`,
  run(report, skip) {
    for (const contest of CONTESTS) {
      const row = measure(contest);
      if (row) report(row);
      else skip(`Botan is not installed or lacks ${contest.theirs}`);
    }
  },
};
