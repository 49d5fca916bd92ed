// A worker of the suite `classic`, run with OpenSSL's legacy provider.
import { createDecipheriv, getCiphers } from 'node:crypto';
import { race } from '@cipherloom/conformance';
import { MIB, megabytesPerSecond, type Row } from '../suite.ts';
import { classicJob, type Job, MODES, warmAllocator } from './classic-job.ts';
import { workerInput } from './worker.ts';

export type OpenSslContest = readonly [cipher: string, openSslName: string, ratio: number];

function againstOpenSsl({ title, mode, key, iv, data, ours }: Job, stem: string, ratio: number): Row | string {
  const name = `${stem}-${mode.toLowerCase()}`;
  // OpenSSL has no CTR for 64-bit blocks. Its ECB does the same cipher work, without the counter and the XOR.
  const standsIn = mode === 'CTR' && !getCiphers().includes(name);
  const theirs = (): Uint8Array =>
    createDecipheriv(standsIn ? `${stem}-ecb` : name, key, standsIn ? null : iv)
      .setAutoPadding(false)
      .update(data);
  let expected: Uint8Array;
  try {
    expected = theirs();
  } catch {
    return `this Node's OpenSSL has no ${name}`;
  }
  if (!standsIn && Buffer.compare(expected, ours()) !== 0) throw new Error(`OpenSSL gives other bytes for ${title}`);
  warmAllocator();
  const times = race({ ours, theirs }, { turns: 7, turnMilliseconds: 80 });
  return {
    name: title,
    unit: 'MB/s',
    ours: megabytesPerSecond(MIB, times.ours),
    peer: { name: standsIn ? 'OpenSSL (ECB)' : 'OpenSSL', value: megabytesPerSecond(MIB, times.theirs) },
    target: { ratio },
  };
}

const results = workerInput<OpenSslContest[]>().flatMap(([cipher, stem, ratio]) =>
  MODES.map((mode) => againstOpenSsl(classicJob(cipher, mode), stem, ratio)),
);
console.log(JSON.stringify(results));
