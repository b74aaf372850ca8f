import type { EngineEvent } from '../../../../core/scheduler/events.js';
import { shortPath } from '../../explain/wording.js';
import type { PlanStep } from '../../job-plan.js';
import type { CachedRdd, Kept } from '../state.js';
import { clip, MOST } from './bounds.js';
import { portable } from './sites.js';

interface Block {
  records: number;
  bytes: number;
  place: 'memory' | 'disk';
}

interface Entry extends Pick<CachedRdd, 'rdd' | 'name' | 'site' | 'partitions' | 'hits' | 'evictions'> {
  /** By partition. There are never more than the block manager itself holds. */
  blocks: Map<number, Block>;
}

/** What is cached of the RDDs that were persisted last. */
export class CacheHistory {
  private readonly entries = new Map<number, Entry>();
  private dropped = 0;

  get list(): Kept<CachedRdd> {
    return { items: [...this.entries.values()].map(summarise), dropped: this.dropped };
  }

  update(event: EngineEvent): void {
    if (event.type === 'jobStart') {
      for (const { steps } of event.plan.stages) for (const step of steps) if (step.cache) this.meet(step);
    }
    if (event.type !== 'cachePut' && event.type !== 'cacheHit' && event.type !== 'cacheEvict') return;
    const entry = this.entries.get(event.rdd);
    if (!entry) return;
    const block = entry.blocks.get(event.partition);
    if (event.type === 'cacheHit') entry.hits++;
    else if (event.type === 'cachePut') {
      entry.blocks.set(event.partition, { records: event.records, bytes: event.bytes, place: event.place });
    } else {
      if (event.reason === 'memory') entry.evictions++;
      if (event.toDisk && block) block.place = 'disk';
      else entry.blocks.delete(event.partition);
    }
  }

  /** An RDD with partitions that were stored while it had no entry would show too few, so it stays dropped. */
  private meet({ rdd, name, label, site, partitions, cache }: PlanStep): void {
    if (rdd === undefined || this.entries.has(rdd) || cache?.stored) return;
    const called = clip(name === undefined ? label : shortPath(name), MOST.nameLength);
    this.entries.set(rdd, {
      rdd,
      name: called,
      site: portable(site),
      partitions,
      hits: 0,
      evictions: 0,
      blocks: new Map(),
    });
    if (this.entries.size <= MOST.cachedRdds) return;
    const older = [...this.entries.values()].slice(0, MOST.cachedRdds / 2);
    this.entries.delete((older.find(({ blocks }) => blocks.size === 0) ?? older[0]).rdd);
    this.dropped++;
  }
}

function summarise({ blocks, ...entry }: Entry): CachedRdd {
  const sums = { records: 0, memory: 0, disk: 0 };
  for (const { records, bytes, place } of blocks.values()) {
    sums.records += records;
    sums[place] += bytes;
  }
  return { ...entry, ...sums, stored: blocks.size };
}
