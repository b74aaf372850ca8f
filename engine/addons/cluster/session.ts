import { randomUUID } from 'node:crypto';
import { Asker, type Question, type Rows } from './asker.js';
import type { Address } from './connect/address.js';
import type { ConnectClient } from './connect/client.js';

/** A context's session on the Spark Connect server. Nothing is loaded or sent before it is first needed. */
export class Session {
  private readonly id: string;
  /** Sets this context's names apart from those of any other that has joined the session. */
  private readonly prefix = `kindling_${randomUUID().slice(0, 8)}`;
  private readonly views = new Set<string>();
  private readonly retained: object[] = [];
  private readonly dropping = new Set<Promise<unknown>>();
  private readonly settings: Record<string, string>;
  private connecting: Promise<ConnectClient> | undefined;
  private asker: Asker | undefined;
  private nameCount = 0;

  constructor(
    private readonly address: Address,
    readonly blockSize: number,
    /** Called if the program is about to end with the session open. */
    private readonly onIdle: () => void,
  ) {
    this.id = address.sessionId ?? randomUUID();
    this.settings = {
      // With these three, Spark cuts each file at multiples of the block size, and gives each block a task of its own.
      'spark.sql.files.maxPartitionBytes': String(blockSize),
      'spark.sql.files.openCostInBytes': String(blockSize),
      'spark.sql.files.minPartitionNum': '1',
      'spark.sql.files.ignoreCorruptFiles': 'false',
      'spark.sql.files.ignoreMissingFiles': 'false',
      // Without these two, Spark clones the session for each view that it caches, with a copy of every upload so far.
      // Our shuffles name their number of partitions, which Spark then leaves as it is.
      'spark.sql.sources.bucketing.autoBucketedScan.enabled': 'false',
      'spark.sql.optimizer.canChangeCachedPlanOutputPartitioning': 'true',
      'spark.connect.progress.reportInterval': '500ms',
    };
  }

  client(): Promise<ConnectClient> {
    this.connecting ??= this.connect().catch((error) => {
      this.connecting = undefined;
      throw error;
    });
    return this.connecting;
  }

  /** For what the API gives without a promise, such as a number of partitions. It blocks, as it does in Spark. */
  ask(question: Question): Rows {
    this.asker ??= new Asker({ address: this.address, sessionId: this.id, settings: this.settings });
    const rows = this.asker.ask(question);
    // Only the other client ends the session.
    this.client().catch(() => {});
    return rows;
  }

  newName(): string {
    return `${this.prefix}_${this.nameCount++}`;
  }

  /** The name for a view that goes with the context, if it has not been dropped before. */
  newView(): string {
    const name = this.newName();
    this.views.add(name);
    return name;
  }

  /** Keeps an object, and so what it holds in Spark, until the session ends. */
  retain(holder: object): void {
    this.retained.push(holder);
  }

  /** Frees what Spark caches for a view. Failing to is no reason to fail a job. */
  drop(view: string): void {
    if (!this.views.delete(view) || !this.connecting) return;
    const dropped = this.connecting.then((client) => client.dropView(view)).catch(() => {});
    this.dropping.add(dropped);
    void dropped.then(() => this.dropping.delete(dropped));
  }

  async close(): Promise<void> {
    process.off('beforeExit', this.onIdle);
    // Spark's cache belongs to the server, and outlives a session.
    for (const view of this.views) this.drop(view);
    await Promise.all([...this.dropping, this.asker?.close()]);
    await this.connecting?.then(
      (client) => client.close(),
      () => {},
    );
  }

  private async connect(): Promise<ConnectClient> {
    const { ConnectClient } = await import('./connect/client.js');
    const client = new ConnectClient(this.address, this.id);
    try {
      await client.configure(this.settings);
    } catch (error) {
      await client.close();
      throw error;
    }
    process.once('beforeExit', this.onIdle);
    return client;
  }
}
