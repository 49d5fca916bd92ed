// The calls that the crypto-js suite times, on Node and in a browser.
import { race } from '@cipherloom/conformance';
import type CryptoJS from 'crypto-js';
import { MIB } from '../suite.ts';

type Library = typeof CryptoJS;

interface Job {
  readonly name: string;
  readonly ratioOnNode: number;
  readonly turns: number;
  run(library: Library): string;
}

const PASSWORD = 'correct horse battery staple';

function roundTrip(length: number): Job['run'] {
  const text = ''.padEnd(length, '{"name":"Ada Lovelace","born":1815},');
  return ({ AES, enc }) => AES.decrypt(AES.encrypt(text, PASSWORD).toString(), PASSWORD).toString(enc.Utf8);
}

export const JOBS: readonly Job[] = [
  { name: 'Password AES round trip, 1 MiB', ratioOnNode: 20, turns: 7, run: roundTrip(MIB) },
  { name: 'Password AES round trip, 100 bytes', ratioOnNode: 8, turns: 15, run: roundTrip(100) },
  {
    name: 'PBKDF2, 10,000 iterations',
    ratioOnNode: 50,
    turns: 7,
    run: ({ PBKDF2 }) => PBKDF2(PASSWORD, 'salt of the earth', { keySize: 8, iterations: 10_000 }).toString(),
  },
];

/** Nanoseconds per call. */
export function raceJob({ name, run, turns }: Job, ours: Library, peer: Library): Record<'ours' | 'peer', number> {
  if (run(ours) !== run(peer)) throw new Error(`${name}: the libraries disagree`);
  return race({ ours: () => run(ours), peer: () => run(peer) }, { turns, turnMilliseconds: 100 });
}
