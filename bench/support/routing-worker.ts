// A worker of the suite `routing`. For each cipher it finds the call that the default choice serves worst.
import { race } from '@cipherloom/conformance';
import { type Cipher, type CipherSpec, createLoom } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import { megabytesPerSecond, type Row, ratioOf } from '../suite.ts';
import { workerInput } from './worker.ts';

const SIZES = [32, 256, 4096, 65_536];
const RATIO = 0.9;
const GLANCE = 3;
const CLOSE_LOOK = 61;

/** The worst cases at a glance are mostly noise, so this many of them are timed again at length. */
const SECOND_LOOKS = 3;

const loom = createLoom({ policy: 'legacy' });

interface Call {
  readonly spec: CipherSpec;
  readonly direction: 'encrypt' | 'decrypt';
  readonly size: number;
}

function callsOf(cipher: string): Call[] {
  const { blockSize } = loom.info(cipher);
  const kinds: Omit<Call, 'size'>[] =
    blockSize === 1
      ? [{ spec: { cipher }, direction: 'encrypt' }]
      : [
          { spec: { cipher, mode: 'CBC', padding: 'none' }, direction: 'encrypt' },
          { spec: { cipher, mode: 'CBC', padding: 'none' }, direction: 'decrypt' },
          { spec: { cipher, mode: 'CTR' }, direction: 'encrypt' },
        ];
  if (blockSize === 16) kinds.push({ spec: { cipher, mode: 'GCM' }, direction: 'encrypt' });
  return kinds.flatMap((kind) => SIZES.map((size) => ({ ...kind, size })));
}

const worseFirst = (a: Row, b: Row): number => (ratioOf(a) as number) - (ratioOf(b) as number);

/** The heat with the median ratio. Heats are short, so that a change in the machine's speed spoils few of them. */
function measure({ spec, direction, size }: Call, providers: readonly string[], heats: number): Row {
  const { name, keySizes, keySize, ivSize } = loom.describe(spec);
  const key = seededBytes(keySizes.includes(16) ? 16 : keySize, 1);
  const options = { iv: seededBytes(ivSize, 2) };
  const data = seededBytes(size, 3);
  const timed = (cipher: Cipher) => () => cipher[direction](data, options);
  const pinned = providers.map((provider) => [provider, timed(loom.cipher(spec, key, { provider }))]);
  const contestants = { ours: timed(loom.cipher(spec, key)), ...Object.fromEntries(pinned) };
  const rows = Array.from({ length: heats }, (): Row => {
    const { ours, ...times } = race<string>(contestants, { turns: 1, turnMilliseconds: 2 });
    const [[best, time]] = Object.entries(times).sort(([, a], [, b]) => a - b);
    return {
      name: `${name} ${direction}, ${size < 1024 ? `${size} B` : `${size / 1024} KiB`}`,
      unit: 'MB/s',
      ours: megabytesPerSecond(size, ours),
      peer: { name: best, value: megabytesPerSecond(size, time) },
      target: { ratio: RATIO },
    };
  });
  return rows.sort(worseFirst)[heats >> 1];
}

function worstOf(cipher: string): Row {
  return callsOf(cipher)
    .map((call) => ({ call, row: measure(call, loom.providersFor(call.spec), GLANCE) }))
    .sort((a, b) => worseFirst(a.row, b.row))
    .slice(0, SECOND_LOOKS)
    .map(({ call, row }) => measure(call, [row.peer?.name as string], CLOSE_LOOK))
    .sort(worseFirst)[0];
}

console.log(JSON.stringify(workerInput<string[]>().map(worstOf)));
