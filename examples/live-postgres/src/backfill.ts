// Moves the rows of a range of ids to tokens, a batch at a time, while the application goes on using the table.
import type { Migration } from 'cipherloom/migrate';
import type { ClientBase } from 'pg';

export interface Range {
  /** Both ends count. They are text, since a bigint may not fit a number. */
  readonly firstId: string;
  readonly lastId: string;
}

export interface BackfillOptions extends Range {
  readonly batchSize?: number;
  /** Takes each row that stays as it is, because nothing opens it or too little shows that something did. */
  onLeft(id: string, reason: string): void;
  onBatch?(lastIdDone: string): void;
}

export interface BackfillResult {
  migrated: number;
  /** Rows that someone else wrote between our read and our write. Each was read again. */
  conflicts: number;
  left: number;
}

interface Row {
  readonly id: string;
  readonly email: string | null;
}

interface Change extends Row {
  readonly token: string;
}

const NEXT_BATCH = 'SELECT id::text, email FROM users WHERE id BETWEEN $1 AND $2 ORDER BY users.id LIMIT $3';
const THESE_ROWS = 'SELECT id::text, email FROM users WHERE id = ANY ($1::bigint[])';

// A row changes only if it still holds what we read, so no update by the application is ever lost.
// Rows that another transaction holds are skipped and tried again, so we never wait with locks and cannot deadlock.
const COMPARE_AND_SET = `
  WITH changes AS (SELECT * FROM unnest($1::bigint[], $2::text[], $3::text[]) AS c (id, old, token)),
  unchanged AS (
    SELECT users.id, token FROM users JOIN changes ON users.id = changes.id AND email = old
    FOR NO KEY UPDATE OF users SKIP LOCKED
  )
  UPDATE users SET email = token FROM unchanged WHERE users.id = unchanged.id RETURNING users.id::text`;

const RETRY_MS = 20;

/** Returns the ids of the rows that were not written. */
async function compareAndSet(db: ClientBase, changes: readonly Change[]): Promise<string[]> {
  if (changes.length === 0) return [];
  const columns = (['id', 'email', 'token'] as const).map((name) => changes.map((change) => change[name]));
  const written = new Set((await db.query<Row>(COMPARE_AND_SET, columns)).rows.map(({ id }) => id));
  return changes.map(({ id }) => id).filter((id) => !written.has(id));
}

/** It keeps no state: a token shows that its row is done, so after a kill the same call finishes the job. */
export async function backfill(db: ClientBase, emails: Migration, options: BackfillOptions): Promise<BackfillResult> {
  const { lastId, batchSize = 500, onLeft, onBatch } = options;
  const total = { migrated: 0, conflicts: 0, left: 0 };

  async function changesFor(rows: readonly Row[]): Promise<Change[]> {
    // All at once, so that keys are derived on several cores.
    const results = await Promise.all(rows.map(({ email }) => emails.read(email)));
    return results.flatMap((result, at) => {
      if ('reason' in result) {
        total.left++;
        onLeft(rows[at].id, result.reason);
      }
      return result.status === 'old' ? [{ ...rows[at], token: result.token }] : [];
    });
  }

  async function migrateBatch(batch: readonly Row[]): Promise<void> {
    for (let rows = batch; ; ) {
      const changes = await changesFor(rows);
      const missed = await compareAndSet(db, changes);
      total.migrated += changes.length - missed.length;
      total.conflicts += missed.length;
      if (missed.length === 0) return;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
      rows = (await db.query<Row>(THESE_ROWS, [missed])).rows;
    }
  }

  for (let nextId = BigInt(options.firstId); nextId <= BigInt(lastId); ) {
    const { rows } = await db.query<Row>(NEXT_BATCH, [String(nextId), lastId, batchSize]);
    if (rows.length === 0) break;
    await migrateBatch(rows);
    const { id } = rows[rows.length - 1];
    onBatch?.(id);
    nextId = BigInt(id) + 1n;
  }
  return total;
}
