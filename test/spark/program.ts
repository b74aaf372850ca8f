/**
 * A program is plain data, run by java/Oracle.java on Spark and by kindling/run.ts on Kindling. Between steps the RDD always
 * holds [key, integer] pairs, so that any step can follow any other. A step whose operator gives something else
 * folds that into an integer with `weigh`.
 */
export interface Program {
  source: Source;
  steps: Step[];
  action: Action;
  /** How much of the final RDD Spark defines. */
  defined: Defined;
}

/** An array stands for a Scala tuple. */
export type Key = number | string | boolean | null | Key[];
export type Pair = [Key, number];

export interface Source {
  records: Pair[];
  partitions: number;
  partitionBy?: Partitioning;
}

/** The second input of a step: fresh data, an RDD with no partitions, or a part of the first input. */
export type Other = Source | 'empty' | 'self';

/** `count` is passed as a number, `hash` as a HashPartitioner, `custom` as a partitioner of the user's own. */
export interface Partitioning {
  kind: 'count' | 'hash' | 'custom';
  partitions: number;
}

/** Each operator reads the arguments that operators.ts draws for it. */
export interface Step {
  op: string;
  n?: number;
  flag?: boolean;
  seed?: number;
  keys?: Key[];
  fractions?: number[];
  by?: Partitioning;
  others?: Other[];
}

export type Action = Step;

export interface Defined {
  /**
   * `exact`: which records each partition holds. `padded`: the same, but after a sort, where Kindling keeps empty
   * partitions at the end that Spark drops. `loose`: nothing, since Spark chose by sampling or by locality.
   */
  layout: 'exact' | 'padded' | 'loose';
  /** The order of the records, or only of their keys, or neither. With a loose layout, that of all partitions joined. */
  order: 'total' | 'keys' | 'none';
}

/** What running a program gave. */
export interface Answer {
  result: unknown;
  partitions: Pair[][];
  /** Whether the final RDD has a partitioner. */
  partitioned?: boolean;
}

/** One line that shows a program's shape, for a test's name or a report. */
export function outline({ source, steps, action }: Program): string {
  const names = [...steps, action].map(({ op, by }) => (by ? `${op}(${by.kind} ${by.partitions})` : op));
  return [`${source.records.length} records in ${source.partitions}`, ...names].join(' > ');
}
