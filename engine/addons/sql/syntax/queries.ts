import { SqlError, unsupported } from '../errors.js';
import { readSortKeys, readWindow } from './calls.js';
import { Cursor } from './cursor.js';
import { ExpressionParser } from './expressions.js';
import { readGroupBy } from './grouping.js';
import { valueLiteral } from './literals.js';
import type { Call, Expression, JoinType, Relation, Select, WindowSpec } from './tree.js';

export type Parameters = readonly unknown[] | Readonly<Record<string, unknown>>;

/** Views and common table expressions, by their names in lower case. */
export type Views = ReadonlyMap<string, Relation>;

/** Words that go on with the query, and so are an alias only after AS. */
const CLAUSES = new Set(
  `FROM WHERE GROUP HAVING ORDER LIMIT OFFSET WINDOW UNION INTERSECT EXCEPT MINUS LATERAL SORT CLUSTER DISTRIBUTE QUALIFY
   COLLATE`.split(/\s+/),
);
const AFTER_TABLE = new Set(
  'JOIN INNER LEFT RIGHT FULL CROSS SEMI ANTI NATURAL ON USING PIVOT UNPIVOT TABLESAMPLE AS'.split(' '),
);

export function viewNamed(views: Views, name: string): Relation {
  const input = views.get(name.toLowerCase());
  if (input) return { kind: 'named', input, alias: name };
  const known = views.size > 0 ? `The views are ${[...views.keys()].join(', ')}.` : 'Use createOrReplaceTempView.';
  throw new SqlError(`There is no table or view ${name}. ${known}`);
}

/** Tables are looked up here, so a query keeps the views that it was written against. */
export class QueryParser extends ExpressionParser {
  private positional = 0;

  constructor(
    text: string,
    private views: Views = new Map(),
    private readonly parameters: Parameters = {},
  ) {
    if (typeof text !== 'string') throw new SqlError(`SQL must be a string, but got ${typeof text}.`);
    super(new Cursor(text));
  }

  query(): Relation {
    const { cursor, views } = this;
    if (cursor.takes('WITH')) {
      const known = new Map(views);
      this.views = known;
      cursor.list(() => known.set(...this.commonTable()));
    }
    const isBare = cursor.sees('SELECT');
    let input = this.union();
    if (cursor.takes('ORDER', 'BY')) {
      const keys = readSortKeys(this);
      input = isBare && input.kind === 'select' ? { ...input, orderBy: keys } : { kind: 'sort', input, keys };
    }
    const limit = cursor.takes('LIMIT') && !cursor.takes('ALL') ? this.expression() : undefined;
    const offset = cursor.takes('OFFSET') ? this.expression() : undefined;
    this.views = views;
    return limit || offset ? { kind: 'limit', input, limit, offset } : input;
  }

  /** An expression with perhaps an alias. */
  item(): Expression {
    const { cursor } = this;
    const operand = this.expression();
    if (!cursor.takes('AS') && (!cursor.seesName() || CLAUSES.has(cursor.keyword()))) return operand;
    return { kind: 'alias', operand, names: cursor.sees('(') ? cursor.names() : [cursor.name()] };
  }

  protected parameter(name: string | undefined): Expression {
    const key = name ?? String(this.positional++);
    if (Array.isArray(this.parameters) === (name === undefined) && Object.hasOwn(this.parameters, key)) {
      return valueLiteral(Reflect.get(this.parameters, key));
    }
    const which = name === undefined ? `? number ${this.positional}` : `:${name}`;
    throw new SqlError(`The parameter ${which} has no value. Give sql an array for ?, or an object for :name.`);
  }

  private commonTable(): [name: string, table: Relation] {
    const { cursor } = this;
    if (cursor.sees('RECURSIVE')) throw unsupported('WITH RECURSIVE');
    const name = cursor.name();
    const columns = cursor.sees('(') && !this.seesSubquery() ? cursor.names() : undefined;
    cursor.takes('AS');
    const input = cursor.parenthesised(() => this.query());
    return [name.toLowerCase(), { kind: 'named', input, columns }];
  }

  private union(): Relation {
    let left = this.intersection();
    for (;;) {
      const word = this.cursor.takeOneOf('UNION', 'EXCEPT', 'MINUS');
      if (!word) return left;
      const all = this.cursor.takeOneOf('ALL', 'DISTINCT') === 'ALL';
      left = { kind: 'set', operator: word === 'UNION' ? word : 'EXCEPT', all, left, right: this.intersection() };
    }
  }

  private intersection(): Relation {
    let left = this.term();
    while (this.cursor.takes('INTERSECT')) {
      const all = this.cursor.takeOneOf('ALL', 'DISTINCT') === 'ALL';
      left = { kind: 'set', operator: 'INTERSECT', all, left, right: this.term() };
    }
    return left;
  }

  private term(): Relation {
    const { cursor } = this;
    if (cursor.sees('(')) return cursor.parenthesised(() => this.query());
    return cursor.sees('VALUES') ? this.table() : this.select();
  }

  private select(): Select {
    const { cursor } = this;
    cursor.expect('SELECT');
    return {
      kind: 'select',
      distinct: cursor.takeOneOf('DISTINCT', 'ALL') === 'DISTINCT',
      items: cursor.list(() => this.item()),
      from: cursor.takes('FROM') ? this.from() : undefined,
      where: cursor.takes('WHERE') ? this.expression() : undefined,
      groupBy: cursor.takes('GROUP', 'BY') ? readGroupBy(this) : undefined,
      having: cursor.takes('HAVING') ? this.expression() : undefined,
      windows: new Map(cursor.takes('WINDOW') ? cursor.list(() => this.namedWindow()) : []),
    };
  }

  private namedWindow(): [string, WindowSpec] {
    const name = this.cursor.name();
    this.cursor.expect('AS');
    return [name.toLowerCase(), readWindow(this)];
  }

  private from(): Relation {
    const { cursor } = this;
    let input = this.joins(this.table());
    // As in Spark, a comma binds as tightly as JOIN.
    while (cursor.takes(',')) input = this.joins({ kind: 'join', type: 'INNER', left: input, right: this.table() });
    while (cursor.takes('LATERAL', 'VIEW')) {
      const outer = cursor.takes('OUTER');
      const generator = this.generator();
      const alias = cursor.sees('AS') ? undefined : cursor.name();
      const columns = cursor.takes('AS') || this.seesAlias() ? cursor.list(() => cursor.name()) : [];
      input = { kind: 'lateral', input, generator, outer, alias, columns };
    }
    return input;
  }

  private generator(): Call {
    if (this.cursor.keyword(1) !== '(') throw this.cursor.expected('a function such as explode');
    const node = this.expression();
    if (node.kind !== 'call') throw this.cursor.expected('an alias');
    return node;
  }

  private joins(first: Relation): Relation {
    const { cursor } = this;
    for (let left = first; ; ) {
      const natural = cursor.takes('NATURAL');
      const type = this.joinType();
      if (!type) return left;
      const right = this.table();
      const on = !natural && cursor.takes('ON') ? this.expression() : undefined;
      const using = natural ? 'natural' : !on && cursor.takes('USING') ? cursor.names() : undefined;
      left = { kind: 'join', type, left, right, on, using };
    }
  }

  private joinType(): JoinType | undefined {
    const { cursor } = this;
    if (cursor.takes('JOIN')) return 'INNER';
    const first = cursor.takeOneOf('INNER', 'CROSS', 'LEFT', 'RIGHT', 'FULL', 'SEMI', 'ANTI');
    if (!first) return undefined;
    const type = (first === 'LEFT' && cursor.takeOneOf('SEMI', 'ANTI')) || first;
    cursor.takes('OUTER');
    cursor.expect('JOIN');
    return type === 'CROSS' ? 'INNER' : type;
  }

  private seesAlias(): boolean {
    const { cursor } = this;
    return cursor.seesName() && !CLAUSES.has(cursor.keyword()) && !AFTER_TABLE.has(cursor.keyword());
  }

  private table(): Relation {
    const { cursor } = this;
    const input = this.unnamedTable();
    if (!cursor.takes('AS') && !this.seesAlias()) return input;
    return { kind: 'named', input, alias: cursor.name(), columns: cursor.sees('(') ? cursor.names() : undefined };
  }

  private unnamedTable(): Relation {
    const { cursor } = this;
    if (cursor.takes('VALUES')) {
      const row = () => cursor.list(() => this.expression());
      return {
        kind: 'values',
        rows: cursor.list(() => (cursor.sees('(') ? cursor.parenthesised(row) : [this.expression()])),
      };
    }
    if (this.seesSubquery() || cursor.sees('(', '('))
      return { kind: 'named', input: cursor.parenthesised(() => this.query()) };
    if (cursor.sees('(')) return cursor.parenthesised(() => this.joins(this.table()));
    if (cursor.sees('LATERAL')) throw unsupported('A LATERAL subquery', 'Use LATERAL VIEW.');
    if (cursor.keyword(1) === '.') throw unsupported(`The database name ${cursor.name()}`, 'Name a temporary view.');
    if (cursor.keyword(1) !== '(') return viewNamed(this.views, cursor.name());
    const generator = this.generator();
    if (generator.name === 'range') return { kind: 'range', args: generator.args };
    return { kind: 'lateral', generator, outer: false, columns: [] };
  }
}

export function parseQuery(text: string, views: Views, parameters?: Parameters): Relation {
  const parser = new QueryParser(text, views, parameters);
  return parser.cursor.finish(parser.query());
}

export function parseExpression(text: string, views?: Views): Expression {
  const parser = new QueryParser(text, views);
  return parser.cursor.finish(parser.item());
}
