// A SELECT becomes nested ones: aggregates are computed in one, windows in the next, and the select list on top.
// DuckDB thus resolves no name and matches no expression, which it would do by other rules than Spark's.
import { type Attribute, Value } from './value.js';

/** Expressions that are computed as columns, each once. */
export class Layer {
  private readonly ids = new Map<string, string>();

  constructor(private readonly newId: () => string) {}

  add(sql: string): string {
    const id = this.ids.get(sql) ?? this.newId();
    this.ids.set(sql, id);
    return id;
  }

  idOf(sql: string): string | undefined {
    return this.ids.get(sql);
  }

  get items(): string[] {
    return [...this.ids].map(([sql, id]) => `${sql} AS ${id}`);
  }

  /** `input` with these columns added. */
  over(input: string): string {
    return this.ids.size === 0 ? input : `SELECT *, ${this.items.join(', ')} FROM (${input})`;
  }
}

export class Grouping {
  readonly aggregates: Layer;
  /** The column of each key, in the order of GROUP BY. */
  readonly keyIds: string[];
  private readonly keys: Layer;
  private readonly inputIds: Set<string>;

  constructor(
    input: Attribute[],
    keys: Value[],
    readonly sets: number[][] | undefined,
    newId: () => string,
  ) {
    this.aggregates = new Layer(newId);
    this.keys = new Layer(newId);
    this.keyIds = keys.map(({ sql }) => this.keys.add(sql));
    this.inputIds = new Set(input.map(({ id }) => id));
  }

  /** The key that computes the same as `value`. */
  keyFor(value: Value): Value | undefined {
    const id = this.keys.idOf(value.sql);
    return id === undefined ? undefined : new Value(id, value.type, value.name, undefined, value.attribute);
  }

  /** What a name stands for after grouping: nothing, if it is a column of the input and no key. */
  viaKey(value: Value): Value | undefined {
    return this.inputIds.has(value.sql) ? this.keyFor(value) : value;
  }

  over(input: string): string {
    const ids = [...new Set(this.keyIds)];
    const items = [...ids, ...this.aggregates.items, 'count(*) AS size'].join(', ');
    const select = `SELECT ${items} FROM (${this.keys.over(input)})`;
    if (!this.sets) return ids.length > 0 ? `${select} GROUP BY ${ids.join(', ')}` : select;
    // Unlike the standard, Spark has no grand total for an empty input.
    const sets = this.sets.map((set) => `(${[...new Set(set.map((index) => this.keyIds[index]))].join(', ')})`);
    return `${select} GROUP BY GROUPING SETS (${sets.join(', ')}) HAVING count(*) > 0`;
  }
}
