// A PostgreSQL server for one test file. It listens only on a socket in a temporary folder.
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, vi } from 'vitest';
import type { Need } from './outside.ts';

const VERSIONS = '/usr/lib/postgresql';

const bin = (existsSync(VERSIONS) ? readdirSync(VERSIONS) : [])
  .map((version) => join(VERSIONS, version, 'bin'))
  .findLast((folder) => existsSync(join(folder, 'initdb')));

export const POSTGRES: Need = { name: 'the postgresql package', present: bin !== undefined };

const program = (name: string): string => join(bin ?? '', name);

/** The server refuses to run as root, so root runs it as `nobody`. */
function owner(): { uid?: number; gid?: number } {
  if (process.getuid?.() !== 0) return {};
  const [uid, gid] = ['-u', '-g'].map((flag) => Number(execFileSync('id', [flag, 'nobody'])));
  return { uid, gid };
}

export interface Postgres {
  /** The variables with which clients find it. Filled in before the first test. */
  readonly env: Record<string, string>;
  /** Runs one statement in psql, and returns what it printed. */
  psql(statement: string, input?: string | Uint8Array, env?: Record<string, string>): Buffer;
}

/** Call it inside `describe`. */
export function usePostgres(): Postgres {
  const env: Record<string, string> = { PGUSER: 'test', PGDATABASE: 'postgres', PGPORT: '5432' };
  let stop = async () => {};

  beforeAll(async () => {
    const folder = mkdtempSync(join(tmpdir(), 'cipherloom-pg-'));
    const user = owner();
    if (user.uid !== undefined) chownSync(folder, user.uid, user.gid as number);
    env.PGHOST = folder;
    const options = { ...user, cwd: folder, env };
    const data = join(folder, 'data');
    execFileSync(
      program('initdb'),
      ['-D', data, '-U', 'test', '-A', 'trust', '-E', 'UTF8', '--locale=C', '-N'],
      options,
    );
    const settings = ['-D', data, '-k', folder, '-c', 'listen_addresses=', '-c', 'fsync=off'];
    const server = spawn(program('postgres'), settings, { ...options, stdio: 'ignore' });
    const ended = once(server, 'exit');
    stop = async () => {
      server.kill('SIGQUIT');
      await ended;
      rmSync(folder, { recursive: true, force: true });
    };
    await vi.waitUntil(() => spawnSync(program('pg_isready'), { env }).status === 0, {
      timeout: 60_000,
      interval: 100,
    });
  });
  afterAll(() => stop());

  return {
    env,
    psql: (statement, input, more) =>
      execFileSync(program('psql'), ['-XAtq', '-v', 'ON_ERROR_STOP=1', '-c', statement], {
        input,
        env: { PGCLIENTENCODING: 'UTF8', ...env, ...more },
        maxBuffer: 1 << 28,
      }),
  };
}
