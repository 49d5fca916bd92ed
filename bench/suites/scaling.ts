import { freemem } from 'node:os';
import { MIB, type Suite } from '../suite.ts';
import type { Scaling } from '../support/scaling-worker.ts';
import { runWorker } from '../support/worker.ts';

const SIZES = [1, 16, 256, 1024].map((mebibytes) => mebibytes * MIB);

/** How far a figure may stray from that of the shortest message and still count as level. */
const SLACK = 0.25;

const label = (size: number): string => (size < 1024 * MIB ? `${size / MIB} MiB` : `${size / (1024 * MIB)} GiB`);

export const suite: Suite = {
  title: 'From 1 MiB to 1 GiB',
  method:
    'Blowfish-CBC decryption through the default registry, in a new process for each row: as a Node stream of ' +
    '64 KiB pieces, and in one call. Messages under 256 MiB are repeated up to that much. Results of single calls are kept, so at ' +
    'every size they pay for memory that is new to the process. Level throughput means ' +
    'linear time. Memory is the peak resident size of the whole process.',
  run(report, skip) {
    for (const streamed of [true, false]) {
      let shortest: Scaling | undefined;
      for (const size of SIZES) {
        const name = `${streamed ? 'Streamed' : 'One call'}, ${label(size)}`;
        if (!streamed && freemem() < 2.5 * size) {
          skip(`${name} needs more free memory`);
          continue;
        }
        const result = runWorker<Scaling>('scaling-worker.ts', { size, streamed });
        const peerOf = (figure: keyof Scaling) => shortest && { name: label(SIZES[0]), value: shortest[figure] };
        report({
          name,
          unit: 'MB/s',
          ours: result.speed,
          peer: peerOf('speed'),
          target: shortest && { ratio: 1 - SLACK },
        });
        if (streamed) {
          const target = shortest && { atMost: (1 + SLACK) * shortest.peakMegabytes };
          report({
            name: `${name}, memory`,
            unit: 'MB',
            ours: result.peakMegabytes,
            peer: peerOf('peakMegabytes'),
            target,
          });
        }
        shortest ??= result;
      }
    }
  },
};
