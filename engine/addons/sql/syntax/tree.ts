// What both SQL text and DataFrame methods build. Names in it are not yet resolved, and nothing in it has a type.
import type { Zone } from '../translate/zone.js';
import type { DataType, Struct } from '../types/data-type.js';

export type Expression =
  | Literal
  | ColumnName
  | Call
  | Interval
  | { kind: 'star'; qualifier?: string[]; except?: ColumnName[]; frame?: number }
  | { kind: 'operator'; operator: string; operands: Expression[] }
  | { kind: 'case'; branches: [when: Expression, then: Expression][]; otherwise?: Expression }
  | { kind: 'cast'; operand: Expression; type: DataType; lenient: boolean }
  | { kind: 'subscript'; operand: Expression; index: Expression }
  | { kind: 'subquery'; use: 'value' | 'exists' | 'in'; query: Relation; operand?: Expression }
  | { kind: 'lambda'; parameters: string[]; body: Expression }
  | { kind: 'alias'; operand: Expression; names: string[] }
  | Text;

/** SQL that is left for Spark to parse. */
export interface Text {
  kind: 'text';
  text: string;
  mentions?: Mentions;
  /** Why it cannot run without a cluster. */
  refusal?: Error;
}

/** The names that some SQL may use as tables, in lower case, each with the view that it meant when it was written. */
export type Mentions = ReadonlyMap<string, Relation | undefined>;

/** The text that `expr` parsed a node from. A cluster is sent that, and not our reading of it. */
export const writtenAs = new WeakMap<Expression, string>();

export interface Literal {
  kind: 'literal';
  type: DataType;
  text: string | null;
  /** A parameter is a value even where a number would be a position, as in ORDER BY. */
  parameter?: boolean;
}

export interface ColumnName {
  kind: 'column';
  parts: string[];
  /** The DataFrame that `df.col` was called on. */
  frame?: number;
}

export interface Call {
  kind: 'call';
  name: string;
  args: Expression[];
  distinct?: boolean;
  ignoreNulls?: boolean;
  filter?: Expression;
  /** A window, or the name of one. */
  over?: WindowSpec | string;
  /** What `Column.over` was called on, if that gave the window. */
  windowed?: Call;
}

export interface Interval {
  kind: 'interval';
  parts: [amount: number, unit: string][];
}

export interface SortKey {
  expression: Expression;
  descending: boolean;
  nullsFirst: boolean;
}

export interface WindowSpec {
  partitionBy: Expression[];
  orderBy: SortKey[];
  /** Offsets from the current row, which are infinite where the frame is unbounded. */
  frame?: { unit: 'ROWS' | 'RANGE'; start: number; end: number };
}

export type Relation =
  | Select
  | Join
  | Frame
  | Source
  | Remote
  | { kind: 'values'; rows: Expression[][] }
  | { kind: 'range'; args: Expression[] }
  | { kind: 'named'; input: Relation; alias?: string; columns?: string[] }
  | { kind: 'lateral'; input?: Relation; generator: Call; outer: boolean; alias?: string; columns: string[] }
  | {
      kind: 'set';
      operator: 'UNION' | 'INTERSECT' | 'EXCEPT';
      all: boolean;
      left: Relation;
      right: Relation;
      byName?: boolean;
    }
  | { kind: 'filter'; input: Relation; condition: Expression }
  | { kind: 'sort'; input: Relation; keys: SortKey[] }
  | { kind: 'limit'; input: Relation; limit?: Expression; offset?: Expression }
  | { kind: 'distinct'; input: Relation; on: string[] }
  | { kind: 'reshape'; input: Relation; change: Reshaping };

/** The DataFrame methods whose select list depends on the columns that are there. */
export type Reshaping =
  | { kind: 'with'; name: string; expression: Expression }
  | { kind: 'rename'; from: string; to: string }
  | { kind: 'drop'; columns: (string | ColumnName)[] };

export interface Select {
  kind: 'select';
  items: Expression[];
  from?: Relation;
  where?: Expression;
  distinct?: boolean;
  groupBy?: GroupBy | 'all';
  having?: Expression;
  windows?: Map<string, WindowSpec>;
  orderBy?: SortKey[];
  /** Made by a DataFrame method, after which `where` and `orderBy` may still name a column that was left out. */
  keepsInput?: boolean;
}

export interface GroupBy {
  keys: Expression[];
  /** For rollup, cube and grouping sets: the indexes of the keys in each set. */
  sets?: number[][];
}

export type JoinType = 'INNER' | 'LEFT' | 'RIGHT' | 'FULL' | 'SEMI' | 'ANTI';

export interface Join {
  kind: 'join';
  type: JoinType;
  left: Relation;
  right: Relation;
  on?: Expression;
  using?: string[] | 'natural';
}

/** A DataFrame. */
export interface Frame {
  kind: 'frame';
  id: number;
  input: Relation;
  /** As in Spark, the session's when the DataFrame was made. */
  zone: Zone;
  /** Set while it is cached in DuckDB, and then read in place of `input`. */
  cache?: Source;
}

/** Rows from outside the query. `load` is called before the first query that needs them is translated. */
export interface Source {
  kind: 'source';
  load(): Promise<Loaded>;
}

/** On a cluster, what takes the place of a source and of parsed SQL. `message` gives a Relation of Spark Connect. */
export interface Remote {
  kind: 'remote';
  message(): Promise<Readonly<Record<string, unknown>>>;
  mentions?: Mentions;
}

/** A DuckDB query whose columns are f0, f1 and so on. */
export interface Loaded {
  sql: string;
  schema: Struct;
}

export const literal = (type: DataType, text: string | null): Literal => ({ kind: 'literal', type, text });
export const column = (...parts: string[]): ColumnName => ({ kind: 'column', parts });
export const call = (name: string, ...args: Expression[]): Call => ({ kind: 'call', name, args });
export const operator = (name: string, ...operands: Expression[]): Expression => ({
  kind: 'operator',
  operator: name,
  operands,
});

/** The expressions directly inside one, other than those of a subquery. */
export function childrenOf(node: Expression): Expression[] {
  switch (node.kind) {
    case 'call': {
      const { partitionBy = [], orderBy = [] } = typeof node.over === 'object' ? node.over : {};
      return [...node.args, ...partitionBy, ...orderBy.map((key) => key.expression)];
    }
    case 'operator':
      return node.operands;
    case 'case':
      return [...node.branches.flat(), ...(node.otherwise ? [node.otherwise] : [])];
    case 'subscript':
      return [node.operand, node.index];
    case 'lambda':
      return [node.body];
    default:
      return 'operand' in node && node.operand ? [node.operand] : [];
  }
}

export function contains(root: Expression, test: (node: Expression) => boolean): boolean {
  const nodes = [root];
  for (const node of nodes) {
    if (test(node)) return true;
    for (const child of childrenOf(node)) nodes.push(child);
  }
  return false;
}
