// The application's side: it reads values of any age, and writes only tokens.
import type { Migration } from 'cipherloom/migrate';
import type { ClientBase } from 'pg';

export async function readEmail(db: ClientBase, emails: Migration, id: string): Promise<string | null> {
  const { rows } = await db.query('SELECT email FROM users WHERE id = $1', [id]);
  const result = await emails.read(rows[0]?.email);
  if (result.status === 'empty') return null;
  if ('reason' in result) throw new Error(`The email of user ${id} cannot be read: ${result.reason}`);
  return new TextDecoder().decode(result.plaintext);
}

export async function writeEmail(db: ClientBase, emails: Migration, id: string, email: string): Promise<void> {
  await db.query('UPDATE users SET email = $2 WHERE id = $1', [id, emails.encrypt(email)]);
}
