export { type Column, type ColumnOptions, type Columns, column, type RecordOf } from './columns.js';
export type { Note } from './layout.js';
export type { TableOptions, TableSettings } from './options.js';
export { readTable, type Table, type TableFile } from './read-table.js';
