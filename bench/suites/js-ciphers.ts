import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { race } from '@cipherloom/conformance';
import { createLoom } from 'cipherloom';
import { seededBytes } from '../../test/support/bytes.ts';
import { MIB, megabytesPerSecond, type Row, type Suite } from '../suite.ts';
import * as npm from '../support/cipher-peers.ts';

/** Whole blocks of every cipher. */
const USUAL_SIZE = 192 * 1024;
const TIMING = { turns: 7, turnMilliseconds: 40 };
const CRYPTX_SCRIPT = fileURLToPath(new URL('../support/cryptx-speed.pl', import.meta.url));

/** A peer this many times slower than another on its first message is not raced. */
const OUT_OF_REACH = 5;

interface Trial {
  readonly cipher: string;
  readonly mode?: string;
  readonly size?: number;
}

interface Contest extends Trial {
  readonly peers: Record<string, npm.Peer>;
  readonly ratio?: number;
}

const DES = { forge: npm.forgeCipher('DES-CBC'), 'des.js': npm.desJsCbc('DES'), 'crypto-js': npm.cryptoJs('DES') };
const DES_EDE = {
  forge: npm.forgeCipher('3DES-CBC'),
  'des.js': npm.desJsCbc('EDE'),
  'crypto-js': npm.cryptoJs('TripleDES'),
};
const BLOWFISH = { 'egoroof-blowfish': npm.egoroofCbc, 'crypto-js': npm.cryptoJs('Blowfish') };

const CONTESTS: readonly Contest[] = [
  { cipher: 'DES', mode: 'CBC', size: MIB, ratio: 2, peers: DES },
  { cipher: 'DES_EDE', mode: 'CBC', size: MIB, ratio: 2, peers: DES_EDE },
  { cipher: 'Blowfish', mode: 'CBC', size: MIB, ratio: 2, peers: BLOWFISH },
  // forge is much faster on short messages than on long ones, so those are shown too.
  { cipher: 'DES', mode: 'CBC', size: 16_384, peers: DES },
  { cipher: 'DES_EDE', mode: 'CBC', size: 16_384, peers: DES_EDE },
  { cipher: 'RC2', mode: 'CBC', size: 4096, peers: { forge: npm.forgeRc2 } },
  { cipher: 'AES', mode: 'ECB', peers: { '@noble/ciphers': npm.nobleAes, forge: npm.forgeCipher('AES-ECB') } },
  { cipher: 'AES', mode: 'CBC', peers: { '@noble/ciphers': npm.nobleAes, 'crypto-js': npm.cryptoJs('AES') } },
  { cipher: 'RC4', peers: { 'crypto-js': npm.cryptoJs('RC4') } },
  { cipher: 'Rijndael-192', mode: 'ECB', peers: { 'rijndael-js': npm.rijndaelEcb(192) } },
  { cipher: 'Rijndael-256', mode: 'ECB', peers: { 'rijndael-js': npm.rijndaelEcb(256) } },
  { cipher: 'SEED', mode: 'CBC', peers: { 'kisa-seed': npm.kisaSeedCbc } },
  { cipher: 'SM4', mode: 'ECB', peers: { 'sm-crypto-v2': npm.smCryptoEcb } },
  { cipher: 'Twofish', mode: 'ECB', peers: { 'twofish-ts': npm.twofishEcb } },
  { cipher: 'XTEA', mode: 'ECB', peers: { xtea: npm.xteaEcb } },
];

const loom = createLoom({ providers: ['js'], policy: 'legacy' });

interface Entrant {
  readonly title: string;
  readonly job: npm.Job;
  encrypt(): Uint8Array;
  speed(nanoseconds: number): number;
}

function enter({ cipher: name, mode, size = USUAL_SIZE }: Trial): Entrant {
  const spec = { cipher: name, mode, padding: mode ? ('none' as const) : undefined };
  const { keySize, keySizes, ivSize, name: title } = loom.describe(spec);
  const key = seededBytes(name !== 'DES_EDE' && keySizes.includes(16) ? 16 : keySize, 1);
  const job = { key, iv: ivSize > 0 ? seededBytes(ivSize, 2) : undefined, data: seededBytes(size, 3) };
  const cipher = loom.cipher(spec, key);
  return {
    title: `${title}, ${size === MIB ? '1 MiB' : `${size / 1024} KiB`}`,
    job,
    encrypt: () => cipher.encrypt(job.data, { iv: job.iv }),
    speed: (nanoseconds) => megabytesPerSecond(size, nanoseconds),
  };
}

/** Runs each peer once, to hold it to our bytes and to find those worth racing. */
function qualify(peers: Contest['peers'], { title, job, encrypt }: Entrant): Record<string, () => unknown> {
  const heats = Object.entries(peers).map(([name, peer]) => {
    const call = peer(job);
    const start = performance.now();
    const toBytes = call();
    const time = performance.now() - start;
    const theirs = Uint8Array.from(toBytes()).subarray(0, job.data.length);
    if (Buffer.compare(theirs, encrypt()) !== 0) throw new Error(`${name} gives other bytes for ${title}`);
    return { name, call, time };
  });
  const limit = OUT_OF_REACH * Math.min(...heats.map(({ time }) => time));
  return Object.fromEntries(heats.filter(({ time }) => time <= limit).map(({ name, call }) => [name, call]));
}

function againstNpm({ peers, ratio = 1, ...trial }: Contest): Row {
  const entrant = enter(trial);
  const { title, encrypt, speed } = entrant;
  const { ours, ...times } = race<string>({ ours: encrypt, ...qualify(peers, entrant) }, TIMING);
  const [[name, time]] = Object.entries(times).sort(([, a], [, b]) => a - b);
  return { name: title, unit: 'MB/s', ours: speed(ours), peer: { name, value: speed(time) }, target: { ratio } };
}

function besideCryptX(trial: Trial): Row {
  const { title, job, encrypt, speed } = enter(trial);
  const { ours } = race({ ours: encrypt }, TIMING);
  const args = [CRYPTX_SCRIPT, trial.cipher, `${job.key.length}`, `${job.data.length}`];
  const { stdout } = spawnSync('perl', args, { encoding: 'utf8' });
  const peer = stdout ? { name: 'CryptX', value: speed(Number(stdout)) } : undefined;
  return { name: title, unit: 'MB/s', ours: speed(ours), peer };
}

export const suite: Suite = {
  title: 'Ciphers in plain TypeScript',
  method:
    'The `js` provider encrypts through `loom.cipher`, under a 16-byte key where the cipher takes one ' +
    '(24 bytes for Triple DES). An npm peer is the fastest of those tried, and must give the same bytes. ' +
    "Perl's CryptX, which is C, runs right after each cipher that it has.",
  run(report, skip) {
    for (const contest of CONTESTS) report(againstNpm(contest));
    if (spawnSync('perl', ['-MCryptX', '-e1']).status !== 0) skip('Perl with CryptX is not installed');
    for (const { name, blockSize } of loom.list()) {
      report(besideCryptX({ cipher: name, mode: blockSize > 1 ? 'ECB' : undefined }));
    }
  },
};
