// Tables and files, which need Node.
export { type FileTally, migrateFiles } from './files/migrate-files.ts';
export { warnOfKeptPadding } from './files/old-file.ts';
export { decryptColumns, encryptColumns } from './tables/columns.ts';
export { identifyColumn } from './tables/identify-column.ts';
export { migrateTable, type TableMigration } from './tables/migrate-table.ts';
export type { TableOptions, Tally } from './tables/options.ts';
