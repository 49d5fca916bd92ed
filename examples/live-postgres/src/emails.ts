// How `users.email` was encrypted, and how it is now. The application and the backfill share this.
import { type Migration, prepareMigration } from 'cipherloom/migrate';

export function emailMigration({ OLD_PASSWORD, NEW_KEYS }: NodeJS.ProcessEnv): Migration {
  if (!OLD_PASSWORD || !NEW_KEYS) throw new Error('Set OLD_PASSWORD, and NEW_KEYS to a JWK set');
  return prepareMigration({
    from: [{ format: 'cryptojs', password: OLD_PASSWORD }],
    to: { keys: NEW_KEYS, context: 'users.email' },
  });
}
