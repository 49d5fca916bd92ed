// Migrating values, with the default registry unless another is given.
import { type Migration, type MigrationOptions as Options, prepareMigration as prepare } from '@cipherloom/migrate';
import { type LoomChoice, withLoom } from './messages.ts';

export type { Migration, OldRecipe, ReadResult } from '@cipherloom/migrate';

export type MigrationOptions = Omit<Options, 'loom'> & LoomChoice;

/** From old recipes and secrets and a new key: reads a stored value of any age, and gives the token to store. */
export const prepareMigration = (options: MigrationOptions): Migration => prepare(withLoom(options));
