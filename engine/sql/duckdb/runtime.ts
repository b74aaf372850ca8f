import type { RDD, SparkContext } from 'kindling-rdd';
import type { Row } from '../api/row.js';
import { type Records, stored } from '../bridge/records.js';
import { collect, iterate, toRdd } from '../bridge/results.js';
import { reader, write } from '../io/formats.js';
import { type Cells, once, type Reading, Runtime, type Writing } from '../runtime.js';
import { checkExtent } from '../syntax/extent.js';
import { type Parameters, parseExpression, parseQuery, viewNamed } from '../syntax/queries.js';
import type { Expression, Frame, Loaded, Relation, Source } from '../syntax/tree.js';
import { translate } from '../translate/relations.js';
import { textOf } from '../translate/to-string.js';
import { STRING, type Struct, structOf } from '../types/data-type.js';
import { Database } from './database.js';

const sourceOf = (load: () => Promise<Loaded>): Source => ({ kind: 'source', load: once(load) });

function sourcesIn(root: Relation, withCaches: boolean): Source[] {
  const nodes = new Set<object>([root]);
  for (const node of nodes) {
    const children = node instanceof Map ? [...node] : Object.entries(node);
    for (const [key, child] of children) {
      if (typeof child === 'object' && child !== null && (withCaches || key !== 'cache')) nodes.add(child);
    }
  }
  return [...nodes].filter((node): node is Source => 'kind' in node && node.kind === 'source');
}

/** Parses and types queries itself, and has DuckDB run them in this process. */
export class LocalRuntime extends Runtime {
  readonly database: Database;

  constructor(sc: SparkContext) {
    super();
    this.database = new Database(sc);
  }

  query(text: string, parameters?: Parameters): Relation {
    return parseQuery(text, this.views, parameters);
  }

  expression(text: string): Expression {
    return parseExpression(text, this.views);
  }

  table(name: string): Relation {
    return viewNamed(this.views, name);
  }

  records(records: Records, schema: () => Promise<Struct>): Relation {
    return sourceOf(async () => stored(records, await schema(), this.database));
  }

  read(reading: Reading): Relation {
    return sourceOf(reader(reading, this));
  }

  async schema(plan: Frame): Promise<Struct> {
    return (await this.compile(plan, false)).schema;
  }

  async collect(plan: Relation): Promise<Row[]> {
    return collect(await this.compile(plan), this.database);
  }

  iterate(plan: Frame): AsyncIterableIterator<Row> {
    return iterate(() => this.compile(plan), this.database);
  }

  toRdd(plan: Frame): RDD<Row> {
    return toRdd(() => this.compile(plan), this.database);
  }

  async cells(plan: Frame, count: number): Promise<Cells> {
    const { sql, schema } = await this.compile(plan);
    const texts = schema.fields.map(({ dataType }, i) => `${textOf(`f${i}`, dataType, this.zone, 'NULL')} AS f${i}`);
    const strings = structOf(schema.fields.map(({ name }) => [name, STRING]));
    const query = { sql: `SELECT ${texts.join(', ') || 1} FROM (${sql}) LIMIT ${count}`, schema: strings };
    return { names: schema.fieldNames(), rows: (await collect(query, this.database)).map(({ values }) => values) };
  }

  write(plan: Frame, writing: Writing): Promise<void> {
    return write(() => this.compile(plan), writing, this);
  }

  cache(frame: Frame): void {
    frame.cache ??= sourceOf(async () => {
      const { sql, schema } = await this.compile({ ...frame, cache: undefined });
      await this.database.run(`CREATE OR REPLACE TABLE cached${frame.id} AS ${sql}`);
      return { sql: `FROM cached${frame.id}`, schema };
    });
  }

  async uncache(frame: Frame): Promise<void> {
    frame.cache = undefined;
    await this.database.run(`DROP TABLE IF EXISTS cached${frame.id}`);
  }

  close(): Promise<void> {
    return this.database.close();
  }

  /** Loads the sources, and translates. Without `withCaches` it fills no cache, which is enough for a schema. */
  private async compile(root: Relation, withCaches = true): Promise<Loaded> {
    const { zone } = this;
    checkExtent(root);
    const sources = sourcesIn(root, withCaches);
    const loaded = await Promise.all(sources.map(async (source) => [source, await source.load()] as const));
    return translate(root, new Map(loaded), zone);
  }
}
