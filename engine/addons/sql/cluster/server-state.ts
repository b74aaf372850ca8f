import { randomBytes } from 'node:crypto';
import type { ConnectClient, Message } from './connect.js';
import { identifier } from './spelling.js';

export type Settings = Readonly<Record<string, string>>;

/** What a name means on the server: a view that is ours, or with `undefined` whatever Spark's catalog has. */
export type Bindings = ReadonlyMap<string, Message | undefined>;

/** Matches the names of the views that `pin` makes. */
export const PINNED_NAME = /`?kindling_sql_[\da-f]{12}`?\./g;

const states = new WeakMap<ConnectClient, ServerState>();

/**
 * A DataFrame keeps the views and the time zone that it was made with, and is sent to Spark only later. The server has
 * just one of each at a time, so this puts the right ones in place for as long as Spark analyses a plan.
 */
export class ServerState {
  private queue: Promise<unknown> = Promise.resolve();
  private readonly analysing = new Set<Promise<unknown>>();
  private settings: Settings = {};
  private readonly bound = new Map<string, string>();

  private constructor(readonly client: ConnectClient) {}

  /** All the SparkSessions of a context share one. */
  static of(client: ConnectClient): ServerState {
    if (!states.has(client)) states.set(client, new ServerState(client));
    return states.get(client) as ServerState;
  }

  /** Starts `work` under these settings, and keeps them until it has settled. Such works can run side by side. */
  async under<T>(settings: Settings, work: () => Promise<T>): Promise<T> {
    const [result] = await this.inTurn(async () => {
      await this.apply(settings);
      const started = work();
      const forget = () => this.analysing.delete(started);
      this.analysing.add(started);
      started.then(forget, forget);
      return [started];
    });
    return result;
  }

  /** Has Spark analyse a relation now, and gives the name of a view that will always mean that plan. */
  pin(relation: Message, settings: Settings, bindings: Bindings, signal: AbortSignal): Promise<string> {
    const name = `kindling_sql_${randomBytes(6).toString('hex')}`;
    const create = () => this.client.createView(name, relation, { signal }).then(() => name);
    if (bindings.size === 0) return this.under(settings, create);
    return this.inTurn(async () => {
      await this.apply(settings);
      for (const [view, meaning] of bindings) await this.bind(view, meaning, signal);
      return create();
    });
  }

  private inTurn<T>(step: () => Promise<T>): Promise<T> {
    const result = this.queue.then(step);
    this.queue = result.catch(() => {});
    return result;
  }

  private async apply(settings: Settings): Promise<void> {
    const changes = Object.entries(settings).filter(([key, value]) => this.settings[key] !== value);
    if (changes.length === 0) return;
    await Promise.allSettled(this.analysing);
    // Until the call has succeeded, any of the changes may or may not have been made.
    this.settings = {};
    await this.client.configure(settings);
    this.settings = settings;
  }

  private async bind(view: string, meaning: Message | undefined, signal: AbortSignal): Promise<void> {
    const key = JSON.stringify(meaning);
    if (this.bound.get(view) === key) return;
    this.bound.set(view, 'unknown');
    if (meaning) await this.client.createView(identifier(view), meaning, { signal });
    else await this.client.dropView(view, { signal });
    if (meaning) this.bound.set(view, key);
    else this.bound.delete(view);
  }
}
