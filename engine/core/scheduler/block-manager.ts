import { existsSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeTempDirectory } from '../../io/temp-directory.js';
import { type Block, blockOf, type MapOutput, type Storage } from '../shuffle/block.js';
import type { Emit, Occurrence } from './events.js';
import { collectGarbage, GarbageWatch } from './garbage.js';
import { Provenance } from './provenance.js';
import type { CacheRequest, Stage } from './stage.js';

type Eviction = Extract<Occurrence, { type: 'cacheEvict' }>['reason'];

/** The stored partitions of one shuffle or one cached RDD. */
export class Holding<T extends Storage> {
  readonly partitions = new Map<number, T>();
  /** Every partition that has been computed, even if it is gone. Its accumulator updates have been counted. */
  readonly computed = new Set<number>();
  readonly provenance = new Provenance();
  inMemory = 0;

  constructor(
    readonly owner: { stage: number } | { rdd: number },
    readonly mayMoveToDisk: boolean,
  ) {}
}

/** Shuffle output beyond this size goes to a file, where the system's page cache serves as well. */
const SMALL_OUTPUT = 64 * 1024;
/** A holding is freed when its RDD has been collected, so a collection is forced after this many, or this much. */
const SWEEP_HOLDINGS = 512;
const SWEEP_BYTES = 2 ** 32;

/** The driver's record of where blocks are. It holds handles to shared memory and names of files, never records. */
export class BlockStore {
  /** Bytes of shared memory that have been let go of so far. */
  released = 0;
  protected readonly holdings = new Map<string, Holding<Storage>>();
  private readonly unreachable = new FinalizationRegistry<string>((key) => this.drop(key, 'unreachable'));
  /** Cached blocks in memory, the least recently used first. */
  private readonly recent = new Map<Storage, [Holding<Storage>, number]>();
  private readonly garbage: GarbageWatch;
  private inMemory = 0;
  private evictable = 0;
  private sinceSweep = { holdings: 0, bytes: 0 };
  private sweepAfter = SWEEP_HOLDINGS;
  private moved = 0;

  constructor(
    private readonly budget: number,
    private readonly threads: number,
    private readonly tempDirectory: string,
    private readonly emit: Emit,
  ) {
    this.garbage = new GarbageWatch(budget / 4);
  }

  shuffle(stage: Stage): Holding<MapOutput> {
    return this.holding(
      `shuffle ${stage.id}`,
      stage,
      () => new Holding({ stage: stage.id }, false),
    ) as Holding<MapOutput>;
  }

  cache(request: CacheRequest): Holding<Block> {
    return this.holding(
      `cache ${request.id}`,
      request,
      () => new Holding({ rdd: request.rdd }, request.disk),
    ) as Holding<Block>;
  }

  isComplete(stage: Stage): boolean {
    return this.shuffle(stage).partitions.size === stage.operators[0].partitionCount;
  }

  /** What a reducer reads, in the order of the map tasks, so that its result can be repeated. */
  blocksFor(writer: Stage, partition: number): unknown {
    const outputs = [...this.shuffle(writer).partitions].sort(([a], [b]) => a - b);
    return outputs.map(([, output]) => blockOf(output, partition)).filter(({ frames }) => frames.length > 0);
  }

  /** A cached block, which now counts as recently used. */
  use(request: CacheRequest, partition: number): Block | undefined {
    const block = this.cache(request).partitions.get(partition);
    const place = block && this.recent.get(block);
    if (block && place && this.recent.delete(block)) this.recent.set(block, place);
    return block;
  }

  roomForShuffle(): number {
    return Math.max(0, Math.min(SMALL_OUTPUT, (this.budget / 4 - this.inMemory + this.evictable) / this.threads));
  }

  /** As in Spark, an RDD never evicts its own partitions: a scan would then never find any of them. */
  roomForCache(request: CacheRequest): number {
    const fixed = this.inMemory - this.evictable + this.cache(request).inMemory;
    return request.memory ? Math.max(0, Math.min(this.budget - fixed, this.budget / this.threads)) : 0;
  }

  putShuffle(stage: Stage, partition: number, output: MapOutput): void {
    this.put(this.shuffle(stage), partition, output);
    this.evict(undefined);
  }

  putCached(request: CacheRequest, partition: number, block: Block, by: { job: number; stage: number }): void {
    const holding = this.cache(request);
    if (!request.active || holding.partitions.has(partition)) {
      this.free(block);
      return;
    }
    this.put(holding, partition, block);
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
    this.recent.set(block, [holding, partition]);
    this.evictable += block.size;
    this.evict(holding);
    if (this.inMemory > this.budget) this.evictOne(block);
  }

  /** Drops every partition, so that lineage makes them anew. */
  discard(holding: Holding<Storage>, reason: Eviction = 'lost'): void {
    for (const [partition, storage] of holding.partitions) {
      this.remove(holding, partition);
      this.reportEviction(holding, partition, storage, reason);
    }
  }

  uncache(request: CacheRequest): void {
    this.drop(`cache ${request.id}`, 'unpersist');
  }

  /** Forgets a lost file, and any others that have gone with it. Gives the name of the partition that it held. */
  forget(file: string): string | undefined {
    let owner: string | undefined;
    const alone = existsSync(file);
    for (const [key, holding] of this.holdings) {
      for (const [partition, storage] of holding.partitions) {
        if (storage.file === file) owner = `${key}, partition ${partition}`;
        if (storage.file !== file && (alone || !storage.file || existsSync(storage.file))) continue;
        this.emit({ type: 'blockLost', ...holding.owner, partition });
        this.remove(holding, partition);
        this.reportEviction(holding, partition, storage, 'lost');
      }
    }
    return owner;
  }

  clear(): void {
    this.holdings.clear();
    this.recent.clear();
  }

  /** Call between jobs. */
  sweep(): void {
    if (this.sinceSweep.holdings < this.sweepAfter && this.sinceSweep.bytes < SWEEP_BYTES) return;
    this.sinceSweep = { holdings: 0, bytes: 0 };
    this.sweepAfter = Math.max(SWEEP_HOLDINGS, this.holdings.size / 4);
    collectGarbage();
  }

  private holding(key: string, owner: object, create: () => Holding<Storage>): Holding<Storage> {
    let holding = this.holdings.get(key);
    if (!holding) {
      holding = create();
      this.holdings.set(key, holding);
      this.unreachable.register(owner, key);
      this.sinceSweep.holdings++;
    }
    return holding;
  }

  private put(holding: Holding<Storage>, partition: number, storage: Storage): void {
    this.remove(holding, partition);
    holding.partitions.set(partition, storage);
    this.sinceSweep.bytes += storage.size;
    if (!storage.memory) return;
    holding.inMemory += storage.size;
    this.inMemory += storage.size;
  }

  private evict(spared: Holding<Storage> | undefined): void {
    for (const [block, [holding]] of this.recent) {
      if (this.inMemory <= this.budget) return;
      if (holding !== spared) this.evictOne(block);
    }
  }

  private evictOne(block: Storage): void {
    const [holding, partition] = this.recent.get(block) as [Holding<Storage>, number];
    this.remove(holding, partition);
    if (holding.mayMoveToDisk) this.moveToDisk(holding, partition, block);
    this.reportEviction(holding, partition, block, 'memory');
  }

  private moveToDisk(holding: Holding<Storage>, partition: number, block: Storage): void {
    const file = join(this.tempDirectory, `evicted-${this.moved++}`);
    try {
      makeTempDirectory(this.tempDirectory);
      writeFileSync(file, new Uint8Array(block.memory as SharedArrayBuffer), { mode: 0o600 });
      this.put(holding, partition, { ...block, memory: undefined, file });
    } catch {
      // Lineage can still make the partition, so a full disk need not fail the job here.
      this.free({ file, size: 0 });
    }
  }

  private drop(key: string, reason: Eviction): void {
    const holding = this.holdings.get(key);
    if (!holding) return;
    this.holdings.delete(key);
    this.discard(holding, reason);
  }

  private reportEviction(
    { owner, partitions }: Holding<Storage>,
    partition: number,
    { size }: Storage,
    reason: Eviction,
  ): void {
    if (!('rdd' in owner)) return;
    this.emit({ type: 'cacheEvict', ...owner, partition, bytes: size, reason, toDisk: partitions.has(partition) });
  }

  protected remove(holding: Holding<Storage>, partition: number): void {
    const storage = holding.partitions.get(partition);
    if (!storage) return;
    holding.partitions.delete(partition);
    if (this.recent.delete(storage)) this.evictable -= storage.size;
    if (storage.memory) {
      holding.inMemory -= storage.size;
      this.inMemory -= storage.size;
    }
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
