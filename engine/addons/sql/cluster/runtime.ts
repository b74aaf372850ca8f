import type { RDD, SparkContext } from 'kindling-rdd';
import type { Row } from '../api/row.js';
import type { Records } from '../bridge/records.js';
import { SqlError } from '../errors.js';
import { asJob } from '../job.js';
import { preparedBy } from '../preparation.js';
import { type Cells, once, type Reading, Runtime, type Writing } from '../runtime.js';
import type { Parameters } from '../syntax/queries.js';
import type { Expression, Frame, Relation } from '../syntax/tree.js';
import type { Zone } from '../translate/zone.js';
import type { Struct } from '../types/data-type.js';
import { asTexts, cellsOf } from './cells.js';
import type { Cluster, Message, SparkType } from './connect.js';
import { fileRelation, save } from './files.js';
import { asJsonLines, rowsOfLines } from './json.js';
import { type Action, Planner } from './planner.js';
import { inputsOf, limited } from './relations.js';
import { asRows, type Batches, batchesOf, gathered } from './results.js';
import { namesOf, schemaOf } from './schema.js';
import { PINNED_NAME, ServerState, type Settings } from './server-state.js';
import { recordsRelation, sqlRelation } from './sources.js';
import { identifier, positions } from './spelling.js';
import { checkIsQuery, mentionsIn } from './statement.js';

/** Of the settings that are accepted, the server fixes one when it starts, and the RDD backend needs the other. */
const NOT_FORWARDED = /^spark\.sql\.(?:warehouse|files)\./;

const OUR_SETTINGS = {
  // Spark would replace ${...} even inside a quoted name or string.
  'spark.sql.variable.substitute': 'false',
  // A chain of DataFrame methods is analysed as a whole, in about one pass for each.
  'spark.sql.analyzer.maxIterations': '2000',
};

/** Spark's message, without the plan that it prints and the names of our own views. */
function explained(cause: unknown): unknown {
  if (!(cause instanceof Error) || cause.name !== 'SparkError') return cause;
  const message = cause.message.replace(/(SQLSTATE: \w{5}(?:; line \d+ pos \d+)?);\n.*/s, '$1');
  return new SqlError(message.replace(PINNED_NAME, '').trim(), { cause });
}

/** Sends queries to Spark, which parses, types and runs them, and reads and writes their files. */
export class ClusterRuntime extends Runtime {
  private readonly planner = new Planner((zone) => this.settingsIn(zone));

  constructor(
    private readonly sc: SparkContext,
    private readonly cluster: Cluster,
  ) {
    super();
  }

  query(text: string, parameters?: Parameters): Relation {
    checkIsQuery(text);
    const message = sqlRelation(text, parameters);
    return { kind: 'remote', message: async () => message, mentions: mentionsIn(text, this.views) };
  }

  expression(text: string): Expression {
    return { kind: 'text', text, mentions: mentionsIn(text, this.views) };
  }

  /** A name that is no view is left to Spark's catalog. */
  table(name: string): Relation {
    const input = this.views.get(name.toLowerCase());
    return input
      ? { kind: 'named', input, alias: name }
      : this.query(`TABLE ${name.split('.').map(identifier).join('.')}`);
  }

  records(records: Records, schema: () => Promise<Struct>): Relation {
    const parallelize = (lines: string[]) => this.sc.parallelize(lines);
    return { kind: 'remote', message: async () => recordsRelation(records, await schema(), parallelize) };
  }

  read(reading: Reading): Relation {
    const paths = reading.paths.map((path) => this.cluster.patternOf(path));
    return { kind: 'remote', message: async () => fileRelation({ ...reading, paths }) };
  }

  schema(plan: Frame): Promise<Struct> {
    return this.act(async (action) => schemaOf((await this.analysed(plan, action)).type));
  }

  collect(plan: Relation): Promise<Row[]> {
    return this.act(async (action) => gathered(await this.rowsOf(plan, action), this.sc.engine.settings.largestResult));
  }

  /** Each batch is fetched as a job of its own, so that `stop` does not wait for a reader that has paused. */
  async *iterate(plan: Frame): AsyncGenerator<Row> {
    const cancellation = new AbortController();
    let batches: Batches<Row> | undefined;
    const next = async (action: Action) => {
      batches ??= await this.rowsOf(plan, action);
      return (await batches.next()).value;
    };
    try {
      for (let batch = await this.act(next, cancellation); batch; batch = await this.act(next, cancellation)) {
        yield* batch.rows;
      }
    } finally {
      await batches?.return(undefined);
    }
  }

  /** The query runs once, and Spark keeps its rows, so that every task and every action sees the same partitions. */
  toRdd(plan: Frame): RDD<Row> {
    const keep = async (action: Action) => {
      const { server, signal } = action;
      const { input, type } = await this.analysed(plan, action);
      const [schema, settings] = [schemaOf(type), this.settingsIn(plan.zone)];
      const checkpointed = await server.under(settings, () => server.client.checkpoint(input, { signal }));
      const view = await server.pin({ checkpointed }, settings, new Map(), signal);
      return { sql: asJsonLines(view, schema), header: JSON.stringify(schema) };
    };
    const kept = once(() => this.act(keep));
    return preparedBy(this.cluster.linesOfQuery(this.sc, kept).mapPartitions(rowsOfLines), kept);
  }

  cells(plan: Frame, count: number): Promise<Cells> {
    return this.act(async (action) => {
      const { input, type } = await this.analysed(plan, action);
      const relation = limited(asTexts(input, type), count);
      const decoderFor = () => (values: unknown[]) => cellsOf(values, type);
      const batches = batchesOf({ relation, settings: this.settingsIn(plan.zone), decoderFor }, action);
      return { names: namesOf(type), rows: await gathered(batches, this.sc.engine.settings.largestResult) };
    });
  }

  async write(plan: Frame, writing: Writing): Promise<void> {
    const target = { ...writing, path: this.cluster.pathOf(writing.path) };
    await this.act(async (action) => {
      const { server, signal } = action;
      const input = await this.planner.message(plan, plan.zone, action);
      await server.under(this.settingsIn(plan.zone), () => save(input, target, server.client, signal));
    });
  }

  cache(frame: Frame): void {
    this.planner.cache(frame);
  }

  uncache(frame: Frame): Promise<void> {
    return this.act((action) => this.planner.uncache(frame, action));
  }

  /** The session on the server is the context's, and ends with it. */
  async close(): Promise<void> {}

  private act<T>(work: (action: Action) => Promise<T>, cancellation?: AbortController): Promise<T> {
    const started = async (signal: AbortSignal) =>
      work({ server: ServerState.of(await this.cluster.client()), signal });
    // The work may be waiting for another action's, which a cancellation must not wait for.
    const job = (signal: AbortSignal) =>
      new Promise<T>((resolve, reject) => {
        const abort = () => reject(signal.reason);
        signal.addEventListener('abort', abort);
        started(signal)
          .then(resolve, (error) => reject(explained(error)))
          .finally(() => signal.removeEventListener('abort', abort));
      });
    return asJob(this.sc, job, cancellation);
  }

  private settingsIn(zone: Zone): Settings {
    const chosen = [...this.settings].filter(([key]) => key.startsWith('spark.sql.') && !NOT_FORWARDED.test(key));
    return { ...Object.fromEntries(chosen), ...OUR_SETTINGS, 'spark.sql.session.timeZone': zone.javaId };
  }

  /** An action such as `count` puts a step of its own above its DataFrame. */
  private zoneOf(plan: Relation): Zone {
    return plan.kind === 'frame' ? plan.zone : this.zoneOf(inputsOf(plan)[0]);
  }

  /** The schema of a DataFrame, and its rows with the columns renamed by position. */
  private async analysed(plan: Frame, action: Action): Promise<{ type: SparkType; input: Message }> {
    const { server, signal } = action;
    const input = await this.planner.message(plan, plan.zone, action);
    const type = await server.under(this.settingsIn(plan.zone), () => server.client.schemaOf(input, signal));
    return { type, input: { toDf: { input, names: positions(namesOf(type).length) } } };
  }

  private async rowsOf(plan: Relation, action: Action): Promise<Batches<Row>> {
    const zone = this.zoneOf(plan);
    const relation = await this.planner.message(plan, zone, action);
    return batchesOf({ relation, settings: this.settingsIn(zone), decoderFor: asRows }, action);
  }
}
