export type { MigrationOptions } from './values/column-values.ts';
export { type Migration, prepareMigration, type ReadResult } from './values/migration.ts';
export type { OldRecipe } from './values/source.ts';
