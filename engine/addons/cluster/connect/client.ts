import { randomUUID } from 'node:crypto';
import { crc32 } from 'node:zlib';
import type { Address } from './address.js';
import { Channel, PATIENCE, type Patience } from './channel.js';
import { SparkError } from './errors.js';
import { Execution } from './execution.js';
import { checkLibraries, library } from './libraries.js';
import { type ExecuteReply, type Message, pairsOf, type SparkType, type StageProgress } from './messages.js';
import { BatchReader, type Rows } from './rows.js';

export type { StageProgress };

export interface CallOptions {
  /** Interrupts the operation on the server. The call then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Spark reports as often as spark.connect.progress.reportInterval says. */
  onProgress?(stages: StageProgress[]): void;
}

/** Far below the 4 MB that a gRPC proxy allows by default. */
const ARTIFACT_CHUNK_BYTES = 1 << 18;
const ERROR_IF_EXISTS = 3;
const NO_PROGRESS: StageProgress = { stageId: 0, tasks: 0, completed: 0, inputBytes: 0, done: false };

const sqlRelation = (sql: string): Message => ({ sql: { query: sql.toWellFormed() } });

function* artifactRequests(name: string, bytes: Uint8Array): Generator<Message> {
  const chunks = Math.max(1, Math.ceil(bytes.length / ARTIFACT_CHUNK_BYTES));
  for (let index = 0; index < chunks; index++) {
    const data = bytes.subarray(index * ARTIFACT_CHUNK_BYTES, (index + 1) * ARTIFACT_CHUNK_BYTES);
    const chunk = { data, crc: crc32(data) };
    if (chunks === 1) yield { whole: { artifacts: [{ name, content: chunk }] } };
    else yield index === 0 ? { begin: { name, size: bytes.length, chunks, first: chunk } } : { chunk };
  }
}

/** One session on a Spark Connect server. It connects at its first call, and several calls may run at once. */
export class ConnectClient {
  readonly sessionId: string;
  private readonly channel: Channel;
  /** A session that the address names belongs to whoever made it. */
  private readonly ownsSession: boolean;
  private readonly running = new Map<Execution, AbortController>();
  private closing: Promise<void> | undefined;

  constructor(address: Address, sessionId?: string, patience: Patience = PATIENCE) {
    checkLibraries();
    this.sessionId = sessionId ?? address.sessionId ?? randomUUID();
    this.ownsSession = this.sessionId !== address.sessionId;
    this.channel = new Channel(address, this.sessionId, patience);
  }

  async configure(settings: Record<string, string>): Promise<void> {
    await this.open().call('Config', { operation: { set: { pairs: pairsOf(settings) } } });
  }

  /** Makes a file available to the session's tasks. A name can be given again only with the same bytes. */
  async addFile(name: string, bytes: Uint8Array): Promise<void> {
    const requests = () => artifactRequests(`files/${name}`, bytes);
    const { artifacts } = await this.open().upload<{ artifacts: { intact?: boolean }[] }>('AddArtifacts', requests);
    if (!artifacts[0]?.intact) throw new SparkError(`${name} was damaged on its way to ${this.channel.server}.`);
  }

  /** The rows of a query, with the values that `Rows` describes. Leaving the loop early interrupts the query. */
  async *query(sql: string, options?: CallOptions): AsyncGenerator<Record<string, unknown>> {
    for await (const { names, rows } of this.batches(sqlRelation(sql), options)) {
      for (const row of rows) yield Object.fromEntries(names.map((name, i) => [name, row[i]]));
    }
  }

  /** Runs a statement such as CACHE TABLE. */
  async command(sql: string, options?: CallOptions): Promise<void> {
    await this.run({ sql: { input: sqlRelation(sql) } }, options);
  }

  /** The view holds the analysed plan, so it does not change when a view that it reads is replaced or dropped. */
  defineView(name: string, sql: string): Promise<void> {
    return this.createView(name, sqlRelation(sql));
  }

  /** A view hides the `_metadata` column of files, so `select` has to name what is wanted of it. */
  readView(
    name: string,
    format: string,
    paths: string[],
    options: Record<string, string>,
    select?: string[],
  ): Promise<void> {
    const input = { read: { source: { format, paths, options: pairsOf(options) } } };
    const expressions = select?.map((sql) => ({ text: { sql } }));
    return this.createView(name, expressions ? { project: { input, expressions } } : input);
  }

  /** Fails if the path exists. */
  async write(
    sql: string,
    path: string,
    format: string,
    options: Record<string, string>,
    call?: CallOptions,
  ): Promise<void> {
    const write = { input: sqlRelation(sql), path, format, options: pairsOf(options), mode: ERROR_IF_EXISTS };
    await this.run({ write }, call);
  }

  /** Runs a query now and keeps its rows on the disks of two executors, as a view that has no lineage. */
  async checkpointView(name: string, sql: string, call?: CallOptions): Promise<void> {
    await this.createView(name, { checkpointed: await this.checkpoint(sqlRelation(sql), call) });
  }

  /** The same for a Relation message. It gives the id by which the session knows the rows. */
  async checkpoint(input: Message, call?: CallOptions): Promise<{ id: string }> {
    const checkpoint = { input, local: true, eager: true, level: { disk: true, replication: 2 } };
    const kept = (await this.run({ checkpoint }, call)).find((reply) => reply.checkpoint)?.checkpoint;
    if (!kept) throw new SparkError(`${this.channel.server} made no checkpoint. Kindling needs Spark 4 or later.`);
    return kept.relation;
  }

  /** Drops a temporary view, if there is one, and never a view of the catalog. */
  async dropView(name: string, options?: CallOptions): Promise<void> {
    for await (const _ of this.execute({ relation: { catalog: { dropView: { id: name } } } }, options));
  }

  async createView(name: string, input: Message, options?: CallOptions): Promise<void> {
    await this.run({ createView: { name, input, replace: true } }, options);
  }

  /** Runs a Command message to its end. */
  async run(command: Message, options?: CallOptions): Promise<ExecuteReply[]> {
    const results: ExecuteReply[] = [];
    for await (const reply of this.execute({ command }, options)) if (!reply.progress) results.push(reply);
    return results;
  }

  /** The rows of a Relation message. `onSchema` is called before the first of them. */
  async *batches(
    relation: Message,
    options?: CallOptions & { onSchema?(schema: SparkType): void },
  ): AsyncGenerator<Rows & { bytes: number }> {
    const reader = new BatchReader();
    let bytes = 0;
    for await (const { schema, batch } of this.execute({ relation }, options)) {
      if (schema) {
        options?.onSchema?.(schema);
        // The server is busy with the query now, so the time to load this is free.
        library('apache-arrow');
      }
      bytes += batch?.data?.length ?? 0;
      const rows = batch && reader.add(batch);
      if (!rows) continue;
      yield { ...rows, bytes };
      bytes = 0;
    }
    reader.finish();
  }

  /** Resolves the names in a Relation message, and reads no rows unless a file's schema has to be inferred. */
  async schemaOf(relation: Message, signal?: AbortSignal): Promise<SparkType> {
    const request = { schema: { plan: { relation } } };
    return (await this.open().call<{ schema: { schema: SparkType } }>('AnalyzePlan', request, signal)).schema.schema;
  }

  /** Whether Spark should keep the rows of a Relation message once it has computed them. */
  async setCached(relation: Message, isCached: boolean, signal?: AbortSignal): Promise<void> {
    await this.open().call('AnalyzePlan', { [isCached ? 'persist' : 'unpersist']: { relation } }, signal);
  }

  /** Interrupts what is running, and has the server drop the session with its files and views. Never rejects. */
  close(): Promise<void> {
    this.closing ??= this.release();
    return this.closing;
  }

  private async release(): Promise<void> {
    const { channel, running } = this;
    for (const stopper of running.values()) stopper.abort(this.closed());
    await Promise.all(Array.from(running.keys(), (execution) => execution.end()));
    if (this.ownsSession && channel.hasSession) await channel.courtesy('ReleaseSession', {});
    channel.close();
  }

  private async *execute(plan: Message, { signal, onProgress }: CallOptions = {}): AsyncGenerator<ExecuteReply> {
    signal?.throwIfAborted();
    const stopper = new AbortController();
    const execution = new Execution(this.open(), plan, stopper.signal);
    const end = (failure?: unknown) => execution.end(failure).then(() => this.running.delete(execution));
    // The reader may be busy elsewhere, so the interrupt cannot wait for it to ask for the next reply.
    const abort = () => {
      stopper.abort(signal?.reason);
      void end();
    };
    signal?.addEventListener('abort', abort);
    this.running.set(execution, stopper);
    let failure: unknown;
    try {
      for await (const reply of execution.replies()) {
        if (reply.progress) onProgress?.(reply.progress.stages.map((stage) => ({ ...NO_PROGRESS, ...stage })));
        yield reply;
      }
    } catch (error) {
      failure = error;
      throw error;
    } finally {
      signal?.removeEventListener('abort', abort);
      const ended = end(failure);
      if (!execution.succeeded) await ended;
    }
  }

  private open(): Channel {
    if (this.closing) throw this.closed();
    return this.channel;
  }

  private closed(): SparkError {
    return new SparkError(`The session on ${this.channel.server} has been closed. Create a new context.`);
  }
}
