import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempDirectory } from '../../io/temp-directory.js';
import type { CacheRequest } from '../lineage/rdd-node.js';
import type { Block, MapOutput, Storage } from '../shuffle/block.js';
import { FrameIndex } from '../shuffle/frame-index.js';
import { SMALL_OUTPUT } from '../shuffle/shared-memory.js';
import { BlockSet } from './block-set.js';
import type { Emit, Occurrence } from './events.js';
import { collectGarbage, GarbageWatch } from './garbage.js';
import { Senders } from './senders.js';
import type { Stage } from './stage.js';

type Eviction = Extract<Occurrence, { type: 'cacheEvict' }>['reason'];

/** The share of the budget for cached partitions. The rest is divided among the threads, for tables and sorts. */
export const STORAGE_SHARE = 0.4;
/** The part of that which shuffle output may take. */
const SHUFFLE_SHARE = 0.25;
/** Beyond this, files in the system's page cache are as fast, and the process stays small. */
const MOST_SHUFFLED = 32 * 2 ** 20;
/** A set is freed when its RDD has been collected, so a collection is forced after this many, or this much. */
const SWEEP_SETS = 512;
const SWEEP_BYTES = 2 ** 32;

/** The driver's record of where blocks are. It holds handles to shared memory and names of files, never records. */
export class BlockManager {
  /** Bytes of shared memory that have been let go of so far. */
  released = 0;
  protected readonly sets = new Map<string, BlockSet<Storage>>();
  private readonly unreachable = new FinalizationRegistry<string>((key) => this.drop(key, 'unreachable'));
  /** Cached blocks in memory, the least recently used first. */
  private readonly recent = new Map<Storage, [BlockSet<Storage>, number]>();
  /** Large shuffle output in memory. It moves to disk before any cached block is evicted. */
  private readonly largeOutputs = new Map<Storage, [BlockSet<Storage>, number]>();
  private readonly garbage: GarbageWatch;
  private inMemory = 0;
  private evictable = 0;
  private shufflesInMemory = 0;
  private sinceSweep = { sets: 0, bytes: 0 };
  private sweepAfter = SWEEP_SETS;
  private moved = 0;

  constructor(
    private readonly budget: number,
    private readonly threads: number,
    private readonly tempDirectory: string,
    private readonly emit: Emit,
  ) {
    this.garbage = new GarbageWatch(budget / 4);
  }

  shuffle(stage: Stage): BlockSet<MapOutput> {
    return this.setFor(
      `shuffle ${stage.id}`,
      stage,
      () => new BlockSet({ stage: stage.id }, true),
    ) as BlockSet<MapOutput>;
  }

  cache(request: CacheRequest): BlockSet<Block> {
    return this.setFor(
      `cache ${request.id}`,
      request,
      () => new BlockSet({ rdd: request.rdd }, request.disk),
    ) as BlockSet<Block>;
  }

  isComplete(stage: Stage): boolean {
    return this.shuffle(stage).partitions.size === stage.operators[0].numPartitions;
  }

  /** Whether each task of a shuffle stage has succeeded at some time, even if its output has since been lost. */
  hasFinished(stage: Stage): boolean {
    return this.shuffle(stage).computed.size === stage.operators[0].numPartitions;
  }

  missingOutputs(stage: Stage): number[] {
    const { partitions } = this.shuffle(stage);
    return [...Array(stage.operators[0].numPartitions).keys()].filter((partition) => !partitions.has(partition));
  }

  /** What a reducer reads, in the order of the map tasks, so that its result can be repeated. */
  blocksFor(writer: Stage, partition: number): unknown {
    const set = this.shuffle(writer);
    set.senders ??= new Senders(set.partitions);
    return set.senders.blocksFor(partition);
  }

  /** A cached block, which now counts as recently used. */
  use(request: CacheRequest, partition: number): Block | undefined {
    const block = this.cache(request).partitions.get(partition);
    const place = block && this.recent.get(block);
    if (block && place && this.recent.delete(block)) this.recent.set(block, place);
    return block;
  }

  /** Each task of a stage gets an equal part of what is free, so a shuffle that cannot fit goes straight to files. */
  roomForShuffle(stage: Stage): number {
    const share = Math.min(this.budget * SHUFFLE_SHARE, MOST_SHUFFLED);
    const small = Math.min(SMALL_OUTPUT, (share - this.shufflesInMemory) / this.threads);
    const free = Math.min(share - this.shufflesInMemory, this.budget - this.inMemory) + this.shuffle(stage).inMemory;
    return Math.max(0, small, free / Math.max(stage.operators[0].numPartitions, this.threads));
  }

  /** As in Spark, an RDD never evicts its own partitions: a scan would then never find any of them. */
  roomForCache(request: CacheRequest): number {
    const fixed = this.inMemory - this.evictable + this.cache(request).inMemory;
    return request.memory ? Math.max(0, Math.min(this.budget - fixed, this.budget / this.threads)) : 0;
  }

  putShuffle(stage: Stage, partition: number, output: MapOutput): void {
    const set = this.shuffle(stage);
    set.senders = undefined;
    this.put(set, partition, output);
    if (output.memory && output.size > SMALL_OUTPUT) {
      this.largeOutputs.set(output, [set, partition]);
      this.evictable += output.size;
    }
    this.evict(undefined);
  }

  putCached(request: CacheRequest, partition: number, block: Block, by: { job: number; stage: number }): void {
    const set = this.cache(request);
    if (!request.active || set.partitions.has(partition)) {
      this.free(block);
      return;
    }
    this.put(set, partition, block);
    const { size: bytes, records = 0, memory } = block;
    this.emit({
      type: 'cachePut',
      ...by,
      rdd: request.rdd,
      partition,
      bytes,
      records,
      place: memory ? 'memory' : 'disk',
    });
    if (!memory) return;
    this.recent.set(block, [set, partition]);
    this.evictable += block.size;
    this.evict(set);
    if (this.inMemory > this.budget) this.evictOne(block);
  }

  /** Drops every partition, so that lineage makes them anew. */
  discard(set: BlockSet<Storage>, reason: Eviction = 'lost'): void {
    for (const [partition, storage] of set.partitions) {
      this.remove(set, partition);
      this.reportEviction(set, partition, storage, reason);
    }
  }

  uncache(request: CacheRequest): void {
    this.drop(`cache ${request.id}`, 'unpersist');
  }

  /** Forgets a lost file, and any others that have gone with it. Gives the name of the partition that it held. */
  forget(file: string): string | undefined {
    let owner: string | undefined;
    const alone = existsSync(file);
    for (const [key, set] of this.sets) {
      for (const [partition, storage] of set.partitions) {
        if (storage.file === file) owner = `${key}, partition ${partition}`;
        if (storage.file !== file && (alone || !storage.file || existsSync(storage.file))) continue;
        this.emit({ type: 'blockLost', ...set.owner, partition });
        this.remove(set, partition);
        this.reportEviction(set, partition, storage, 'lost');
      }
    }
    return owner;
  }

  clear(): void {
    this.sets.clear();
    this.recent.clear();
    this.largeOutputs.clear();
  }

  /** Call between jobs. */
  sweep(): void {
    if (this.sinceSweep.sets < this.sweepAfter && this.sinceSweep.bytes < SWEEP_BYTES) return;
    this.sinceSweep = { sets: 0, bytes: 0 };
    this.sweepAfter = Math.max(SWEEP_SETS, this.sets.size / 4);
    collectGarbage();
  }

  private setFor(key: string, owner: object, create: () => BlockSet<Storage>): BlockSet<Storage> {
    let set = this.sets.get(key);
    if (!set) {
      set = create();
      this.sets.set(key, set);
      this.unreachable.register(owner, key);
      this.sinceSweep.sets++;
    }
    return set;
  }

  private put(set: BlockSet<Storage>, partition: number, storage: Storage): void {
    this.remove(set, partition);
    set.partitions.set(partition, storage);
    this.sinceSweep.bytes += storage.size;
    if (storage.memory) this.count(set, storage.size);
  }

  private count(set: BlockSet<Storage>, bytes: number): void {
    set.inMemory += bytes;
    this.inMemory += bytes;
    if ('stage' in set.owner) this.shufflesInMemory += bytes;
  }

  private evict(spared: BlockSet<Storage> | undefined): void {
    for (const candidates of [this.largeOutputs, this.recent]) {
      for (const [block, [set]] of candidates) {
        if (this.inMemory <= this.budget) return;
        if (set !== spared) this.evictOne(block);
      }
    }
  }

  private evictOne(block: Storage): void {
    const [set, partition] = (this.recent.get(block) ?? this.largeOutputs.get(block)) as [BlockSet<Storage>, number];
    this.remove(set, partition);
    if (set.mayMoveToDisk) this.moveToDisk(set, partition, block);
    this.reportEviction(set, partition, block, 'memory');
  }

  private moveToDisk(set: BlockSet<Storage>, partition: number, block: Storage): void {
    const file = join(this.tempDirectory, `evicted-${this.moved++}`);
    const bytes = new Uint8Array(block.memory as SharedArrayBuffer);
    if ('stage' in set.owner) new FrameIndex((block as MapOutput).index).addChecksums(bytes);
    try {
      makeTempDirectory(this.tempDirectory);
      writeFileSync(file, bytes, { mode: 0o600 });
      this.put(set, partition, { ...block, memory: undefined, file });
    } catch {
      // Lineage can still make the partition, so a full disk need not fail the job here.
      this.free({ file, size: 0 });
    }
  }

  private drop(key: string, reason: Eviction): void {
    const set = this.sets.get(key);
    if (!set) return;
    this.sets.delete(key);
    this.discard(set, reason);
  }

  private reportEviction(
    { owner, partitions }: BlockSet<Storage>,
    partition: number,
    { size }: Storage,
    reason: Eviction,
  ): void {
    if (!('rdd' in owner)) return;
    this.emit({ type: 'cacheEvict', ...owner, partition, bytes: size, reason, toDisk: partitions.has(partition) });
  }

  protected remove(set: BlockSet<Storage>, partition: number): void {
    const storage = set.partitions.get(partition);
    if (!storage) return;
    set.partitions.delete(partition);
    if (this.recent.delete(storage) || this.largeOutputs.delete(storage)) this.evictable -= storage.size;
    if (storage.memory) this.count(set, -storage.size);
    this.free(storage);
  }

  protected free({ file, size }: Storage): void {
    if (!file) {
      this.released += size;
      this.garbage.update(this.released);
    } else if (existsSync(file)) {
      rmSync(file, { force: true });
    }
  }
}
