import { JobCancelledError, type RDD, type SparkContext } from 'kindling-rdd';
import type { Row } from '../api/row.js';
import { type Records, stored } from '../bridge/records.js';
import { collect, iterate, toRdd } from '../bridge/results.js';
import { SqlError } from '../errors.js';
import type { FileTable, Lease } from '../io/files.js';
import { reader, write } from '../io/formats.js';
import { type FilesRead, filesBehind } from '../io/overwriting.js';
import { type Cells, once, type Reading, Runtime, type Writing } from '../runtime.js';
import { checkExtent } from '../syntax/extent.js';
import { type Parameters, parseExpression, parseQuery, viewNamed } from '../syntax/queries.js';
import type { Expression, Frame, Loaded, Relation, Source } from '../syntax/tree.js';
import { translate } from '../translate/relations.js';
import { textOf } from '../translate/to-string.js';
import { STRING, type Struct, structOf } from '../types/data-type.js';
import { Database } from './database.js';

/** How often a query runs while its files keep changing. */
const TRIES = 3;

const sourceOf = (load: () => Promise<Loaded>): Source => ({ kind: 'source', load: once(load) });

/** `skipped` names what is not looked into: the caches, or the input of each DataFrame that has one. */
function sourcesIn(root: Relation, skipped?: 'cache' | 'input'): Source[] {
  const nodes = new Set<object>([root]);
  for (const node of nodes) {
    const children = node instanceof Map ? [...node] : Object.entries(node);
    const isCached = 'cache' in node && node.cache !== undefined;
    for (const [key, child] of children) {
      if (typeof child === 'object' && child !== null && !(isCached && key === skipped)) nodes.add(child);
    }
  }
  return [...nodes].filter((node): node is Source => 'kind' in node && node.kind === 'source');
}

/** Parses and types queries itself, and has DuckDB run them in this process. */
export class LocalRuntime extends Runtime {
  readonly database: Database;
  private readonly tables = new WeakMap<Source, FileTable>();
  private readonly rdds = new WeakMap<Source, RDD<unknown>>();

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
    const source = sourceOf(async () => stored(records, await schema(), this.database));
    if ('node' in records) this.rdds.set(source, records);
    return source;
  }

  read(reading: Reading): Relation {
    const table = reader(reading, this);
    const source: Source = { kind: 'source', load: () => table.load() };
    this.tables.set(source, table);
    return source;
  }

  async schema(plan: Frame): Promise<Struct> {
    return (await this.compile(plan)).schema;
  }

  async collect(plan: Relation): Promise<Row[]> {
    return this.run(plan, (query) => collect(query, this.database));
  }

  iterate(plan: Frame): AsyncIterableIterator<Row> {
    return iterate((use) => this.run(plan, use), this.database);
  }

  toRdd(plan: Frame): RDD<Row> {
    return toRdd((use) => this.run(plan, use), this.database);
  }

  cells(plan: Frame, count: number): Promise<Cells> {
    return this.run(plan, async ({ sql, schema }) => {
      const texts = schema.fields.map(({ dataType }, i) => `${textOf(`f${i}`, dataType, this.zone, 'NULL')} AS f${i}`);
      const strings = structOf(schema.fields.map(({ name }) => [name, STRING]));
      const query = { sql: `SELECT ${texts.join(', ') || 1} FROM (${sql}) LIMIT ${count}`, schema: strings };
      return { names: schema.fieldNames(), rows: (await collect(query, this.database)).map(({ values }) => values) };
    });
  }

  write(plan: Frame, writing: Writing): Promise<void> {
    const inputs = (): FilesRead[] =>
      sourcesIn(plan, 'cache').flatMap((source): FilesRead | FilesRead[] => {
        const rdd = this.rdds.get(source);
        return rdd ? filesBehind(rdd) : (this.tables.get(source) ?? []);
      });
    return write((use) => this.run(plan, (query) => use(query, inputs())), writing, this);
  }

  cache(frame: Frame): void {
    frame.cache ??= sourceOf(() =>
      this.run({ ...frame, cache: undefined }, async ({ sql, schema }) => {
        await this.database.run(`CREATE OR REPLACE TABLE cached${frame.id} AS ${sql}`);
        return { sql: `FROM cached${frame.id}`, schema };
      }),
    );
  }

  async uncache(frame: Frame): Promise<void> {
    frame.cache = undefined;
    await this.database.run(`DROP TABLE IF EXISTS cached${frame.id}`);
  }

  close(): Promise<void> {
    return this.database.close();
  }

  /** DuckDB opens files by name. If one of them was rotated or written to meanwhile, neither rows nor an error count. */
  private async run<T>(root: Relation, use: (query: Loaded) => Promise<T>): Promise<T> {
    for (let tries = 1; ; tries++) {
      const leases: Lease[] = [];
      const result = this.compile(root, leases).then(use);
      await result.catch((error) => {
        if (error instanceof JobCancelledError) throw error;
      });
      const changed = leases.map((lease) => lease.changed()).find(Boolean);
      if (!changed) return result;
      if (tries === TRIES) {
        throw new SqlError(
          `Cannot read ${changed}: the input was renamed or written to during each of ${TRIES} runs of the query. Query a copy of it.`,
        );
      }
    }
  }

  /** Loads the sources, and translates. Without `leases` it fills no cache and is good only for its schema. */
  private async compile(root: Relation, leases?: Lease[]): Promise<Loaded> {
    const { zone } = this;
    checkExtent(root);
    // What is cached needs only the schemas of its files, which may be gone.
    const read = new Set(sourcesIn(root, 'input'));
    const loaded = sourcesIn(root, leases ? undefined : 'cache').map(async (source) => {
      const table = this.tables.get(source);
      return [source, await (table ? table.load(read.has(source) ? leases : undefined) : source.load())] as const;
    });
    return translate(root, new Map(await Promise.all(loaded)), zone);
  }
}
