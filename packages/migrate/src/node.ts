// Tables and files, which need Node.
export { type FileMigration, type FileTally, migrateFiles } from './files/migrate-files.ts';
export { type ColumnOptions, decryptColumns, encryptColumns } from './tables/columns.ts';
export { identifyColumn } from './tables/identify-column.ts';
export { migrateTable, type TableMigration, type TableResult } from './tables/migrate-table.ts';
export type { TableOptions, Tally } from './tables/options.ts';
