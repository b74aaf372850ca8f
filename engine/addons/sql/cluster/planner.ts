import { checkExtentForCluster } from '../syntax/extent.js';
import type { Frame, Mentions, Relation } from '../syntax/tree.js';
import type { Zone } from '../translate/zone.js';
import type { Message } from './connect.js';
import { inputsOf, stepOf } from './relations.js';
import type { ServerState, Settings } from './server-state.js';

/** What one action needs to talk to Spark. */
export interface Action {
  server: ServerState;
  signal: AbortSignal;
}

/** Spark finds a cache by its plan, and these functions get a new seed, so a new plan, each time they are analysed. */
const SEEDED = /\b(?:rand|randn|random|randstr|uniform|uuid|shuffle|tablesample)\b/i;

const viewRelation = (name: string): Message => ({ read: { table: { id: name } } });

/** The names that the SQL text in a step's own expressions may use as tables. */
function mentionsOf(step: Relation): Mentions {
  if (step.kind === 'remote') return step.mentions ?? new Map();
  const expressions = step.kind === 'select' ? step.items : step.kind === 'filter' ? [step.condition] : [];
  return new Map(expressions.flatMap((node) => (node.kind === 'text' ? [...(node.mentions ?? [])] : [])));
}

/**
 * Turns DataFrames into Relation messages. Most steps simply nest. One that Spark must analyse only once, or with
 * other views or another time zone than those around it, is pinned as a view and then read by name.
 */
export class Planner {
  private readonly pins = new WeakMap<Frame, Promise<string>>();
  /** The frames that are to be cached, each with the plan that Spark was told to cache, once it has been. */
  private readonly caches = new WeakMap<Frame, Message | undefined>();

  constructor(private readonly settingsIn: (zone: Zone) => Settings) {}

  /** The message for a relation that Spark will analyse in `zone`. */
  async message(root: Relation, zone: Zone, action: Action): Promise<Message> {
    checkExtentForCluster(root);
    return this.step(root, zone, action);
  }

  private async step(node: Relation, zone: Zone, action: Action): Promise<Message> {
    // Waiting leaves the stack empty, however many steps and views lie below this one.
    await undefined;
    action.signal.throwIfAborted();
    if (node.kind === 'remote') return node.message();
    if (node.kind !== 'frame') {
      return stepOf(node, await Promise.all(inputsOf(node).map((input) => this.step(input, zone, action))));
    }
    const { input, id } = node;
    // The id is how Spark finds the side of a join that `df.col` means.
    const labelled = (body: Message): Message => ({ ...body, common: { planId: id } });
    const pinned = async () => labelled(viewRelation(await this.view(node, action)));
    const mustPin = input.kind === 'remote' || node.zone.id !== zone.id || mentionsOf(input).size > 0;
    let message = mustPin ? await pinned() : labelled(await this.step(input, zone, action));
    if (!this.caches.has(node)) return message;
    if (SEEDED.test(JSON.stringify(message))) message = await pinned();
    if (!this.caches.get(node)) {
      await this.setCached(node, message, true, action);
      if (this.caches.has(node)) this.caches.set(node, message);
    }
    return message;
  }

  cache(frame: Frame): void {
    if (!this.caches.has(frame)) this.caches.set(frame, undefined);
  }

  async uncache(frame: Frame, action: Action): Promise<void> {
    const message = this.caches.get(frame);
    this.caches.delete(frame);
    if (message) await this.setCached(frame, message, false, action);
  }

  private setCached(frame: Frame, message: Message, isCached: boolean, { server, signal }: Action): Promise<void> {
    return server.under(this.settingsIn(frame.zone), () => server.client.setCached(message, isCached, signal));
  }

  /** Actions share the work. If the one that began it is cancelled, the next begins again. */
  private async view(frame: Frame, action: Action): Promise<string> {
    for (let shared = this.pins.get(frame); shared; shared = this.pins.get(frame)) {
      try {
        return await shared;
      } catch (error) {
        if ((error as Error).name !== 'AbortError') throw error;
      }
    }
    const pinning = this.pin(frame, action).catch((error) => {
      this.pins.delete(frame);
      throw error;
    });
    this.pins.set(frame, pinning);
    return pinning;
  }

  private async pin({ input, zone }: Frame, action: Action): Promise<string> {
    const bindings = new Map<string, Message | undefined>();
    for (const [name, view] of mentionsOf(input)) bindings.set(name, view && (await this.message(view, zone, action)));
    const message = await this.step(input, zone, action);
    return action.server.pin(message, this.settingsIn(zone), bindings, action.signal);
  }
}
