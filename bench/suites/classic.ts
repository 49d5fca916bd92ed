import { race } from '@cipherloom/conformance';
import { MIB, megabytesPerSecond, type Row, type Suite } from '../suite.ts';
import { classicJob, type Job, MODES, warmAllocator } from '../support/classic-job.ts';
import type { OpenSslContest } from '../support/classic-openssl.ts';
import { cryptx, mcrypt, type NativePeer } from '../support/native-peers.ts';
import { median } from '../support/statistics.ts';
import { LEGACY_OPENSSL, runWorker } from '../support/worker.ts';

const OPENSSL: readonly OpenSslContest[] = [
  ['Blowfish', 'bf', 2],
  ['DES', 'des', 1.5],
  ['DES_EDE', 'des-ede3', 1.5],
  ['CAST5', 'cast5', 1.5],
  ['Camellia', 'camellia-128', 1],
  ['SM4', 'sm4', 1],
  ['IDEA', 'idea', 1],
  ['SEED', 'seed', 1],
];

const OTHERS: readonly (readonly [cipher: string, peer: NativePeer, ratio: number])[] = [
  ['Twofish', cryptx, 1.5],
  ['Serpent', cryptx, 1.5],
  ['XTEA', cryptx, 1.5],
  ['Rijndael-256', mcrypt, 1.5],
];

const TURNS = 3;

function againstNative(job: Job, peer: NativePeer, ratio: number): Row | string {
  const ours: number[] = [];
  const theirs: number[] = [];
  for (let turn = 0; turn < TURNS; turn++) {
    const speed = peer.speed(job);
    if (speed === undefined) return `${peer.name} is not installed, for ${job.title}`;
    theirs.push(speed);
    warmAllocator();
    ours.push(megabytesPerSecond(MIB, race({ ours: job.ours }, { turns: 3, turnMilliseconds: 80 }).ours));
  }
  return {
    name: job.title,
    unit: 'MB/s',
    ours: median(ours),
    peer: { name: peer.name, value: median(theirs) },
    target: { ratio },
  };
}

export const suite: Suite = {
  title: 'Classic ciphers against native code',
  method:
    'One thread decrypts 1 MiB through the default registry, taking turns with the peer; figures are medians, with the allocator warm. ' +
    "OpenSSL is Node's own, with its legacy provider. It has no CTR for 64-bit blocks, so its ECB stands in there.",
  run(report, skip) {
    const show = (result: Row | string): void => (typeof result === 'string' ? skip(result) : report(result));
    for (const result of runWorker<(Row | string)[]>('classic-openssl.ts', OPENSSL, [LEGACY_OPENSSL])) show(result);
    for (const [cipher, peer, ratio] of OTHERS) {
      for (const mode of MODES) show(againstNative(classicJob(cipher, mode), peer, ratio));
    }
  },
};
