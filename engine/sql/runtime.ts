import type { Database } from './duckdb/database.js';
import type { Frame, Loaded, Relation, Source } from './syntax/tree.js';
import { translate } from './translate/relations.js';
import { Zone } from './translate/zone.js';

/** Calls `work` when it is first needed, and again only if that failed. */
export function once<T>(work: () => Promise<T>): () => Promise<T> {
  let result: Promise<T> | undefined;
  return () => {
    result ??= work().catch((error) => {
      result = undefined;
      throw error;
    });
    return result;
  };
}

export const sourceOf = (load: () => Promise<Loaded>): Source => ({ kind: 'source', load: once(load) });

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

/** What the DataFrames of one session share. */
export class Runtime {
  readonly views = new Map<string, Relation>();
  private chosenZone: Zone | undefined;

  constructor(readonly database: Database) {}

  /** By default that of the process, as in Spark. */
  get zone(): Zone {
    this.chosenZone ??= Zone.local();
    return this.chosenZone;
  }

  set zone(zone: Zone) {
    this.chosenZone = zone;
  }

  /** Loads the sources, and translates. Without `withCaches` it fills no cache, which is enough for a schema. */
  async compile(root: Relation, withCaches = true): Promise<Loaded> {
    const { zone } = this;
    const sources = sourcesIn(root, withCaches);
    const loaded = await Promise.all(sources.map(async (source) => [source, await source.load()] as const));
    return translate(root, new Map(loaded), zone);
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
}
