// node dist/main.js [FIRST_ID [LAST_ID]]. The connection comes from PGHOST, PGDATABASE and the other PG variables.
import pg from 'pg';
import { backfill } from './backfill.ts';
import { emailMigration } from './emails.ts';

const [firstId = '-9223372036854775808', lastId = '9223372036854775807'] = process.argv.slice(2);
const emails = emailMigration(process.env);
const db = new pg.Client();
await db.connect();
try {
  const { migrated, conflicts, left } = await backfill(db, emails, {
    firstId,
    lastId,
    onLeft: (id, reason) => console.error(`id ${id}: ${reason}`),
    onBatch: (id) => console.log(`done up to id ${id}`),
  });
  console.log(`migrated ${migrated}, read again ${conflicts}, left ${left}`);
  process.exitCode = left > 0 ? 1 : 0;
} finally {
  await db.end();
}
