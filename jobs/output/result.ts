export type Cell = string | number | null;

/** What a job found, ready for each output format. */
export interface Result {
  columns: string[];
  /** The result as one table. It is empty only if the input held no record. */
  rows: Cell[][];
  json(): unknown;
  text(): string[];
}
