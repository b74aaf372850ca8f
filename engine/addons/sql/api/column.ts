import { SqlError } from '../errors.js';
import { valueLiteral } from '../syntax/literals.js';
import { call, type Expression, operator, type SortKey, type WindowSpec } from '../syntax/tree.js';
import { parseType } from '../syntax/type-names.js';
import type { DataType } from '../types/data-type.js';

export type Constant = string | number | bigint | boolean | Date | null | readonly Constant[];

/** A column, or a constant: a string here is text and not a name. */
export type Operand = Column | Constant;

/** A column, or its name. */
export type ColumnOrName = Column | string;

/** An expression over the columns of a DataFrame. */
export class Column {
  /** @internal */
  constructor(
    /** @internal */
    readonly node: Expression,
    /** @internal */
    readonly order: Omit<SortKey, 'expression'> = { descending: false, nullsFirst: true },
  ) {}

  as(name: string): Column {
    return new Column({
      kind: 'alias',
      operand: this.node.kind === 'alias' ? this.node.operand : this.node,
      names: [name],
    });
  }

  alias(name: string): Column {
    return this.as(name);
  }

  /** Fails on a value that does not fit, as in Spark 4. */
  cast(type: DataType | string): Column {
    return new Column({
      kind: 'cast',
      operand: this.node,
      type: typeof type === 'string' ? parseType(type) : type,
      lenient: false,
    });
  }

  /** Gives null for a value that does not fit. */
  try_cast(type: DataType | string): Column {
    return new Column({ ...this.cast(type).node, lenient: true } as Expression);
  }

  asc(): Column {
    return new Column(this.node);
  }

  desc(): Column {
    return new Column(this.node, { descending: true, nullsFirst: false });
  }

  asc_nulls_last(): Column {
    return new Column(this.node, { descending: false, nullsFirst: false });
  }

  desc_nulls_first(): Column {
    return new Column(this.node, { descending: true, nullsFirst: true });
  }

  plus(other: Operand): Column {
    return this.operate('+', other);
  }

  minus(other: Operand): Column {
    return this.operate('-', other);
  }

  multiply(other: Operand): Column {
    return this.operate('*', other);
  }

  divide(other: Operand): Column {
    return this.operate('/', other);
  }

  mod(other: Operand): Column {
    return this.operate('%', other);
  }

  equalTo(other: Operand): Column {
    return this.operate('=', other);
  }

  eqNullSafe(other: Operand): Column {
    return this.operate('<=>', other);
  }

  gt(other: Operand): Column {
    return this.operate('>', other);
  }

  geq(other: Operand): Column {
    return this.operate('>=', other);
  }

  lt(other: Operand): Column {
    return this.operate('<', other);
  }

  leq(other: Operand): Column {
    return this.operate('<=', other);
  }

  and(other: Operand): Column {
    return this.operate('AND', other);
  }

  or(other: Operand): Column {
    return this.operate('OR', other);
  }

  like(text: Column | string): Column {
    return this.apply('like', text);
  }

  rlike(text: Column | string): Column {
    return this.apply('rlike', text);
  }

  contains(text: Column | string): Column {
    return this.apply('contains', text);
  }

  startsWith(text: Column | string): Column {
    return this.apply('startswith', text);
  }

  endsWith(text: Column | string): Column {
    return this.apply('endswith', text);
  }

  notEqual(other: Operand): Column {
    return this.equalTo(other).operate('NOT');
  }

  between(low: Operand, high: Operand): Column {
    return this.geq(low).and(this.leq(high));
  }

  isin(...choices: Operand[]): Column {
    const all = choices.flatMap((choice): Operand[] => (Array.isArray(choice) ? choice : [choice]));
    return new Column({ kind: 'operator', operator: 'IN', operands: [this.node, ...all.map(operandOf)] });
  }

  isNull(): Column {
    return this.apply('isnull');
  }

  isNotNull(): Column {
    return this.apply('isnotnull');
  }

  /** `start` counts from 1. */
  substr(start: Column | number, length: Column | number): Column {
    return this.apply('substr', start, length);
  }

  /** An element of an array, from 0, or a value of a map. */
  getItem(key: Operand): Column {
    return new Column({ kind: 'subscript', operand: this.node, index: operandOf(key) });
  }

  getField(name: string): Column {
    return this.getItem(name);
  }

  when(condition: Column, value: Operand): Column {
    const node = this.openCase('when');
    return new Column({ ...node, branches: [...node.branches, [condition.node, operandOf(value)]] });
  }

  otherwise(value: Operand): Column {
    return new Column({ ...this.openCase('otherwise'), otherwise: operandOf(value) });
  }

  over(window: { readonly spec: WindowSpec } = { spec: { partitionBy: [], orderBy: [] } }): Column {
    if (this.node.kind === 'text') throw new SqlError(`Write the window of ${this.node.text} inside expr, with OVER.`);
    if (this.node.kind !== 'call') throw new SqlError('over needs an aggregate or window function before it.');
    return new Column({ ...this.node, over: window.spec, windowed: this.node.windowed ?? this.node });
  }

  private openCase(method: string): Extract<Expression, { kind: 'case' }> {
    if (this.node.kind === 'case' && !this.node.otherwise) return this.node;
    throw new SqlError(`${method} can only follow when.`);
  }

  private operate(symbol: string, ...others: Operand[]): Column {
    return new Column(operator(symbol, this.node, ...others.map(operandOf)));
  }

  private apply(name: string, ...others: Operand[]): Column {
    return new Column(call(name, this.node, ...others.map(operandOf)));
  }
}

export const operandOf = (operand: Operand): Expression =>
  operand instanceof Column ? operand.node : valueLiteral(operand);

/** Dots lead to a table's column or a struct's field. Backticks keep a name with dots whole. */
export function columnNamed(name: string, frame?: number): Column {
  if (typeof name !== 'string' || !/^(?:`(?:[^`]|``)*`|[^.`]+)(?:\.(?:`(?:[^`]|``)*`|[^.`]+))*$/.test(name)) {
    throw new SqlError(`Expected a Column or the name of one, but got ${String(name) || 'an empty string'}.`);
  }
  const pieces = name.match(/`(?:[^`]|``)*`|[^.`]+/g) ?? [];
  const parts = pieces.map((piece) => (piece[0] === '`' ? piece.slice(1, -1).replaceAll('``', '`') : piece));
  if (pieces.at(-1) !== '*') return new Column({ kind: 'column', parts, frame });
  return new Column(parts.length > 1 ? { kind: 'star', qualifier: parts.slice(0, -1) } : { kind: 'star', frame });
}

export const columnOf = (column: ColumnOrName): Column => (column instanceof Column ? column : columnNamed(column));
export const nodeOf = (column: ColumnOrName): Expression => columnOf(column).node;
export const sortKeyOf = (column: ColumnOrName): SortKey => ({ expression: nodeOf(column), ...columnOf(column).order });
