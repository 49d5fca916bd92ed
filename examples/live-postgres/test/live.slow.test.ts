import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { generateJweKey } from 'cipherloom';
import CryptoJS from 'crypto-js';
import { compactDecrypt } from 'jose';
import pg from 'pg';
import { expect, it, onTestFinished } from 'vitest';
import { describeWith } from '../../../test/support/outside.ts';
import { POSTGRES, usePostgres } from '../../../test/support/postgres.ts';
import { backfill, emailMigration, readEmail, writeEmail } from '../src/index.ts';

const MAIN = fileURLToPath(new URL('../dist/main.js', import.meta.url));
const key = await generateJweKey();
const secrets = { OLD_PASSWORD: 'the old password', NEW_KEYS: JSON.stringify({ keys: [key] }) };
const old = (text, password = secrets.OLD_PASSWORD) => CryptoJS.AES.encrypt(text, password).toString();
const opened = async (token) => Buffer.from((await compactDecrypt(token, key)).plaintext).toString();

describeWith([POSTGRES], 'a live table', () => {
  const { env } = usePostgres();

  async function connect() {
    const db = new pg.Client({
      host: env.PGHOST,
      port: Number(env.PGPORT),
      user: env.PGUSER,
      database: env.PGDATABASE,
    });
    await db.connect();
    onTestFinished(() => db.end());
    return db;
  }

  async function tableWith(values) {
    const db = await connect();
    await db.query('DROP TABLE IF EXISTS users; CREATE TABLE users (id bigint PRIMARY KEY, email text)');
    await db.query('INSERT INTO users SELECT id, email FROM unnest($1::text[]) WITH ORDINALITY t (email, id)', [
      values,
    ]);
    return db;
  }

  const stored = async (db) => (await db.query('SELECT email FROM users ORDER BY id')).rows.map(({ email }) => email);
  const start = (...range) => spawn(process.execPath, [MAIN, ...range], { env: { ...env, ...secrets } });

  it('loses no update to two processes, one of them killed and run again', async () => {
    const expected = Array.from({ length: 2500 }, (_, at) => `user.${at + 1}@example.com`);
    const db = await tableWith(expected.map((email) => old(email)));
    const emails = emailMigration(secrets);
    let isRunning = true;
    async function application() {
      let turns = 0;
      for (; isRunning; turns++) {
        const at = (turns * 2654435761) % expected.length;
        expect(await readEmail(db, emails, String(at + 1))).toBe(expected[at]);
        if (turns % 8) continue;
        expected[at] = `changed.${turns}@example.com`;
        await writeEmail(db, emails, String(at + 1), expected[at]);
      }
      return turns;
    }
    async function workers() {
      const [doomed, other] = [start('1', '2000'), start('2001', '2500')];
      const exits = [once(doomed, 'exit'), once(other, 'exit')];
      await once(doomed.stdout, 'data');
      doomed.kill('SIGKILL');
      expect(await Promise.all(exits)).toEqual([
        [null, 'SIGKILL'],
        [0, null],
      ]);
      expect((await stored(await connect())).filter((value) => value.startsWith('U2Fs')).length).toBeGreaterThan(0);
      expect(await once(start('1', '2000'), 'exit')).toEqual([0, null]);
    }
    const [turns] = await Promise.all([
      application(),
      workers().finally(() => {
        isRunning = false;
      }),
    ]);
    expect(turns).toBeGreaterThan(8);
    expect(await Promise.all((await stored(db)).map(opened))).toEqual(expected);
  });

  it('reads a row again that changed or was locked between its read and its write', async () => {
    const db = await tableWith(['one', 'two', 'three'].map((name) => old(`${name}@example.com`)));
    const [other, emails] = [await connect(), emailMigration(secrets)];
    let interference: Promise<unknown>;
    let commit: Promise<unknown>;
    let reads = 0;
    const slowly = {
      ...emails,
      async read(value) {
        interference ??= other.query(`UPDATE users SET email = '${old('new@example.com')}' WHERE id = 1; COMMIT;
          BEGIN; UPDATE users SET email = '${old('late@example.com')}' WHERE id = 2`);
        await interference;
        if (++reads > 3) commit ??= other.query('COMMIT');
        await commit;
        return emails.read(value);
      },
    };
    const result = await backfill(db, slowly, { firstId: '1', lastId: '3', onLeft: () => {} });
    expect(result).toEqual({ migrated: 3, conflicts: 3, left: 0 });
    expect(await Promise.all((await stored(db)).map(opened))).toEqual([
      'new@example.com',
      'late@example.com',
      'three@example.com',
    ]);
  });

  it('names a row under another password, and leaves it', async () => {
    const foreign = old('other@example.com', 'another password');
    const db = await tableWith([old('ann@example.com'), foreign, null]);
    const child = start();
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, 'exit')]);
    expect([status, errors.join('')]).toEqual([1, expect.stringMatching(/^id 2: [^\n]*\n$/)]);
    expect(await stored(db)).toEqual([expect.stringMatching(/^eyJ/), foreign, null]);
  });
});
