// Libraries in C and C++. Each times itself in its own process, so starting that process does not count.
import { spawnSync } from 'node:child_process';
import { MIB, megabytesPerSecond } from '../suite.ts';
import type { Job } from './classic-job.ts';

export interface NativePeer {
  readonly name: string;
  /** MB/s, or undefined where it is not installed. */
  speed(job: Job): number | undefined;
}

function output(command: string, ...args: (string | number)[]): string | undefined {
  const { status, stdout } = spawnSync(command, args.map(String), { encoding: 'utf8' });
  return status === 0 ? stdout : undefined;
}

const fromSeconds = (text?: string): number | undefined =>
  Number(text) > 0 ? megabytesPerSecond(MIB, Number(text) * 1e9) : undefined;

// Both scripts take the cipher, the mode and the sizes of key, IV and data, and print the median seconds of nine calls.

const PERL = `
  use Crypt::Mode::CBC; use Crypt::Mode::CTR; use Time::HiRes 'time';
  my ($cipher, $mode, @sizes) = @ARGV;
  my ($key, $iv, $data) = map { pack 'C*', map { rand 256 } 1 .. $_ } @sizes;
  my $runner = $mode eq 'CBC' ? Crypt::Mode::CBC->new($cipher, 0) : Crypt::Mode::CTR->new($cipher, 1);
  my @times = map { my $start = time; $runner->decrypt($data, $key, $iv); time - $start } 1 .. 9;
  print((sort { $a <=> $b } @times)[4]);`;

const PHP = `
  [$key, $iv, $data] = array_map('random_bytes', array_slice($argv, 3));
  for ($call = 0; $call < 9; $call++) {
    $start = hrtime(true);
    if (!@mcrypt_decrypt(strtolower($argv[1]), $key, $data, strtolower($argv[2]), $iv)) exit(1);
    $times[] = (hrtime(true) - $start) / 1e9;
  }
  sort($times);
  echo $times[4];`;

const argumentsOf = ({ cipher, mode, key, iv }: Job): (string | number)[] => [cipher, mode, key.length, iv.length, MIB];

export const cryptx: NativePeer = {
  name: 'CryptX',
  speed: (job) => fromSeconds(output('perl', '-e', PERL, ...argumentsOf(job))),
};

export const mcrypt: NativePeer = {
  name: 'PHP mcrypt',
  speed: (job) => fromSeconds(output('php', '-r', PHP, ...argumentsOf(job))),
};

/** What `botan speed` reports for 1 MiB in place, in MB/s. It decrypts, where that differs from encrypting. */
export function botanSpeed(algorithm: string, milliseconds: number): number | undefined {
  const report = output('botan', 'speed', `--msec=${milliseconds}`, `--buf-size=${MIB}`, algorithm);
  const match = report?.match(/decrypt .*: ([\d.]+) MiB/) ?? report?.match(/: ([\d.]+) MiB/);
  return match ? (Number(match[1]) * MIB) / 1e6 : undefined;
}
