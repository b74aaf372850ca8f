import { SqlError, unsupported } from '../errors.js';
import { cube, rollup } from '../syntax/grouping.js';
import { valueLiteral } from '../syntax/literals.js';
import { call, type Expression, type GroupBy, type JoinType, type Relation, type Reshaping } from '../syntax/tree.js';
import { DataFrameActions, rowCount } from './actions.js';
import { Column, type ColumnOrName, columnNamed, nodeOf, sortKeyOf } from './column.js';
import { count } from './functions.js';

type Columns = (ColumnOrName | readonly ColumnOrName[])[];

const JOIN_TYPES = {
  inner: 'INNER',
  cross: 'INNER',
  left: 'LEFT',
  left_outer: 'LEFT',
  leftouter: 'LEFT',
  right: 'RIGHT',
  right_outer: 'RIGHT',
  rightouter: 'RIGHT',
  outer: 'FULL',
  full: 'FULL',
  full_outer: 'FULL',
  fullouter: 'FULL',
  semi: 'SEMI',
  left_semi: 'SEMI',
  leftsemi: 'SEMI',
  anti: 'ANTI',
  left_anti: 'ANTI',
  leftanti: 'ANTI',
} satisfies Record<string, JoinType>;

/** A query. Its methods build another and run nothing; only actions, which return promises, do. */
export class DataFrame extends DataFrameActions {
  /** A column of this DataFrame in particular, to tell the sides of a join apart. */
  col(name: string): Column {
    return columnNamed(name, this.plan.id);
  }

  select(...columns: Columns): DataFrame {
    return this.derive({ kind: 'select', items: columns.flat().map(nodeOf), from: this.plan, keepsInput: true });
  }

  selectExpr(...expressions: string[]): DataFrame {
    return this.select(expressions.map((text) => this.parsed(text)));
  }

  /** Takes a Column, or SQL such as `bytes > 0`. */
  where(condition: Column | string): DataFrame {
    return this.derive({ kind: 'filter', input: this.plan, condition: this.parsed(condition).node });
  }

  filter(condition: Column | string): DataFrame {
    return this.where(condition);
  }

  /** Adds a column, or replaces the one of that name. */
  withColumn(name: string, column: Column): DataFrame {
    return this.reshape({ kind: 'with', name, expression: nodeOf(column) });
  }

  withColumnRenamed(from: string, to: string): DataFrame {
    return this.reshape({ kind: 'rename', from, to });
  }

  /** A column that is not there is ignored. */
  drop(...columns: ColumnOrName[]): DataFrame {
    const names = columns.flatMap((column) =>
      typeof column === 'string' ? column : column.node.kind === 'column' ? column.node : [],
    );
    return this.reshape({ kind: 'drop', columns: names });
  }

  /** Renames all the columns. */
  toDF(...names: string[]): DataFrame {
    return this.derive({ kind: 'named', input: this.plan, columns: names.length > 0 ? names : undefined });
  }

  /** Gives the columns a table name, as in `col('a.ip')`. */
  alias(name: string): DataFrame {
    return this.derive({ kind: 'named', input: this.plan, alias: name });
  }

  groupBy(...columns: Columns): GroupedData {
    return new GroupedData(this, { keys: columns.flat().map(nodeOf) });
  }

  rollup(...columns: Columns): GroupedData {
    return new GroupedData(this, { keys: columns.flat().map(nodeOf), sets: rollup([...columns.flat().keys()]) });
  }

  cube(...columns: Columns): GroupedData {
    return new GroupedData(this, { keys: columns.flat().map(nodeOf), sets: cube([...columns.flat().keys()]) });
  }

  /** Aggregates all the rows as one group. */
  agg(...aggregates: Column[]): DataFrame {
    return this.groupBy().agg(...aggregates);
  }

  orderBy(...columns: Columns): DataFrame {
    return this.derive({ kind: 'sort', input: this.plan, keys: columns.flat().map(sortKeyOf) });
  }

  sort(...columns: Columns): DataFrame {
    return this.orderBy(...columns);
  }

  limit(count: number): DataFrame {
    return this.derive({ kind: 'limit', input: this.plan, limit: valueLiteral(rowCount(count, 'limit')) });
  }

  distinct(): DataFrame {
    return this.derive({ kind: 'select', distinct: true, items: [{ kind: 'star' }], from: this.plan });
  }

  /** Keeps any one of the rows that agree in these columns, or by default in all. */
  dropDuplicates(...names: (string | readonly string[])[]): DataFrame {
    return names.flat().length === 0
      ? this.distinct()
      : this.derive({ kind: 'distinct', input: this.plan, on: names.flat() });
  }

  /** `on` is a condition, or the names of columns that both sides have. */
  join(other: DataFrame, on?: Column | string | readonly string[], type: keyof typeof JOIN_TYPES = 'inner'): DataFrame {
    if (!Object.hasOwn(JOIN_TYPES, type))
      throw unsupported(`The join type ${type}`, `There are ${Object.keys(JOIN_TYPES).join(', ')}.`);
    const condition = on instanceof Column ? { on: on.node } : { using: on === undefined ? undefined : [on].flat() };
    return this.derive({
      kind: 'join',
      type: JOIN_TYPES[type],
      left: this.plan,
      right: this.planOf(other),
      ...condition,
    });
  }

  crossJoin(other: DataFrame): DataFrame {
    return this.join(other);
  }

  /** Matches columns by position and keeps duplicates, like UNION ALL. */
  union(other: DataFrame): DataFrame {
    return this.derive({ kind: 'set', operator: 'UNION', all: true, left: this.plan, right: this.planOf(other) });
  }

  unionByName(other: DataFrame): DataFrame {
    return this.derive({
      kind: 'set',
      operator: 'UNION',
      all: true,
      byName: true,
      left: this.plan,
      right: this.planOf(other),
    });
  }

  intersect(other: DataFrame): DataFrame {
    return this.derive({ kind: 'set', operator: 'INTERSECT', all: false, left: this.plan, right: this.planOf(other) });
  }

  except(other: DataFrame): DataFrame {
    return this.derive({ kind: 'set', operator: 'EXCEPT', all: false, left: this.plan, right: this.planOf(other) });
  }

  /** @internal */
  derive(plan: Relation): DataFrame {
    return new DataFrame(plan, this.runtime);
  }

  private reshape(change: Reshaping): DataFrame {
    return this.derive({ kind: 'reshape', input: this.plan, change });
  }

  private parsed(expression: Column | string): Column {
    return expression instanceof Column ? expression : new Column(this.runtime.expression(expression));
  }

  private planOf(other: DataFrame): Relation {
    if (other instanceof DataFrame && other.runtime === this.runtime) return other.plan;
    throw new SqlError('Expected a DataFrame of the same SparkSession.');
  }
}

/** The groups of a DataFrame. Each method gives the keys, and then its own columns. */
export class GroupedData {
  /** @internal */
  constructor(
    private readonly input: DataFrame,
    private readonly groupBy: GroupBy,
  ) {}

  agg(...aggregates: Column[]): DataFrame {
    const { input, groupBy } = this;
    const items: Expression[] = [...groupBy.keys, ...aggregates.map(nodeOf)];
    return input.derive({ kind: 'select', items, from: input.plan, groupBy });
  }

  /** The size of each group, in the column `count`. */
  count(): DataFrame {
    return this.agg(count('*').as('count'));
  }

  sum(name: string, ...more: string[]): DataFrame {
    return this.each('sum', [name, ...more]);
  }

  avg(name: string, ...more: string[]): DataFrame {
    return this.each('avg', [name, ...more]);
  }

  min(name: string, ...more: string[]): DataFrame {
    return this.each('min', [name, ...more]);
  }

  max(name: string, ...more: string[]): DataFrame {
    return this.each('max', [name, ...more]);
  }

  private each(fn: string, names: string[]): DataFrame {
    return this.agg(...names.map((name) => new Column(call(fn, nodeOf(name)))));
  }
}
