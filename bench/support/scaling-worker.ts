// A worker of the suite `scaling`: decrypts messages of one size.
import { Readable, Writable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { createLoom } from 'cipherloom';
import { toNodeStream } from 'cipherloom/node';
import { seededBytes } from '../../test/support/bytes.ts';
import { MIB, megabytesPerSecond } from '../suite.ts';
import { workerInput } from './worker.ts';

export interface Scaling {
  readonly speed: number;
  readonly peakMegabytes: number;
}

/** Shorter messages are repeated up to this much, so that every size is timed for long enough. */
const LEAST_BYTES = 256 * MIB;

const { size, streamed } = workerInput<{ size: number; streamed: boolean }>();
const cipher = createLoom().cipher({ cipher: 'Blowfish', mode: 'CBC', padding: 'none' }, seededBytes(16));
const options = { iv: seededBytes(8, 2) };
const piece = seededBytes(65_536, 3);
const whole = Buffer.alloc(streamed ? 0 : size, piece);

function* pieces(): Generator<Uint8Array> {
  for (let given = 0; given < size; given += piece.length) yield piece;
}

async function stream(): Promise<number> {
  let received = 0;
  const sink = new Writable({
    write(chunk: Uint8Array, _encoding, done) {
      received += chunk.length;
      done();
    },
  });
  await pipeline(Readable.from(pieces()), toNodeStream(cipher.decryptor(options)), sink);
  return received;
}

for (let warmed = 0; warmed < 16 * MIB; warmed += piece.length) cipher.decrypt(piece, options);

// Short results would otherwise reuse memory, while a long one always pays for new pages.
const kept: Uint8Array[] = [];

function decryptWhole(): number {
  const plaintext = cipher.decrypt(whole, options);
  kept.push(plaintext);
  return plaintext.length;
}

let total = 0;
const start = performance.now();
while (total < LEAST_BYTES) total += streamed ? await stream() : decryptWhole();
const result: Scaling = {
  speed: megabytesPerSecond(total, 1e6 * (performance.now() - start)),
  peakMegabytes: (process.resourceUsage().maxRSS * 1024) / 1e6,
};
console.log(JSON.stringify(result));
