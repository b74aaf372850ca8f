export type Cell = string | number | null;

/** A time is in milliseconds since 1970. */
export type Unit = 'count' | 'bytes' | 'number' | 'time' | 'text';

export interface Figure {
  label: string;
  value: number;
  unit: Unit;
  /** A few words on what is counted. */
  note?: string;
}

/**
 * A table whose first column names each row. A `ranking` also draws a bar for each row, a `series` columns from left to
 * right, and `shares` the parts of a whole. The columns marked `charted` are drawn; two of them in a plain `table`
 * make a scatter plot.
 */
export interface TableSection {
  kind: 'table' | 'ranking' | 'series' | 'shares';
  title: string;
  note?: string;
  columns: { label: string; unit: Unit; charted?: boolean }[];
  rows: Cell[][];
  /** The sum of the first charted column over everything, listed or not. Each row then shows its share of that. */
  whole?: number;
}

export type Section = { kind: 'figures'; figures: Figure[] } | TableSection;

/** What a job found, ready for each output format. */
export interface Result {
  columns: string[];
  /** The result as one table. It is empty only if the input held no record. */
  rows: Cell[][];
  json(): unknown;
  text(): string[];
  /** The heading of the HTML report. */
  title: string;
  /** What the HTML report shows, from the top down. */
  sections(): Section[];
}
