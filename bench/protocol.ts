// What passes between the benchmark and a program that it times. Peers import this too, so it loads nothing.

/** A program's only argument, as JSON. */
export interface Order {
  question: Question;
  inputs: string[];
  /** An empty directory for temporary files. */
  scratch: string;
  /** Where a result that is saved goes. Nothing is there yet. */
  output: string;
  threads: number;
  /** How many actions or jobs to run, where that is what is measured. */
  repeats: number;
  /** How many partitions to make, where that is what is measured. */
  partitions?: number;
  /** For Kindling's SparkContext. */
  settings: Record<string, string>;
  /** The cluster to run on: its Connect server, and its master. */
  cluster?: { url: string; masterUrl: string };
}

export type Question =
  | 'traffic'
  | 'pv-uv'
  | 'top-n'
  | 'word-count'
  | 'sort'
  | 'join'
  | 'reduce'
  | 'group'
  | 'small-actions'
  | 'many-jobs'
  | 'sql-query'
  | 'cdn'
  | 'weblog'
  | 'cached-actions'
  | 'secondary-sort'
  | 'page-rank'
  | 'visitor-sets'
  | 'active-users'
  | 'user-join'
  | 'sessions'
  | 'partitions';

export type Row = readonly unknown[];

export const readOrder = (): Order => JSON.parse(process.argv[2]);

export const formatRows = (rows: Iterable<Row>): string => Array.from(rows, (row) => `${row.join('\t')}\n`).join('');

/** The answer goes to standard output, where it must equal that of every other program, byte for byte. */
export function printRows(rows: Iterable<Row>): void {
  process.stdout.write(formatRows(rows));
}

/** Reports something that only the program itself can measure. */
export function printFigure(name: string, value: number): void {
  process.stderr.write(`figure ${name} ${value}\n`);
}

export function parseFigures(stderr: string): Record<string, number> {
  return Object.fromEntries([...stderr.matchAll(/^figure (\S+) (\S+)$/gm)].map(([, name, value]) => [name, +value]));
}
