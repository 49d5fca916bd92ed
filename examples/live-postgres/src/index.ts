export { backfill } from './backfill.ts';
export { emailMigration } from './emails.ts';
export { readEmail, writeEmail } from './store.ts';
