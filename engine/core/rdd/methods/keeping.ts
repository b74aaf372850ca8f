import * as checkpoints from '../operators/checkpoint.js';
import * as persistence from '../operators/persistence.js';
import { addToRdd, RddBase } from '../rdd.js';
import { StorageLevel } from '../storage-level.js';

/** Ways to keep an RDD's partitions, so that they need not be computed again. */
export abstract class Keeping extends RddBase {
  /**
   * Keeps partitions in memory once an action has computed them.
   * @example sc.range(0, 3).cache().getStorageLevel() // StorageLevel.MEMORY_ONLY
   */
  cache(): this {
    return this.persist();
  }

  /**
   * Keeps partitions in memory, on disk or both, once an action has computed them.
   * @example await sc.range(0, 3).persist(StorageLevel.DISK_ONLY).count() // 3
   */
  persist(level: StorageLevel = StorageLevel.MEMORY_ONLY): this {
    persistence.persist(this.target, level);
    if (this.node.cache) this.target.engine.persistent.add(this);
    return this;
  }

  /**
   * Frees the partitions that were kept, at once.
   * @example sc.range(0, 3).cache().unpersist().getStorageLevel() // StorageLevel.NONE
   */
  unpersist(_blocking?: boolean): this {
    persistence.unpersist(this.target);
    this.target.engine.persistent.delete(this.id());
    return this;
  }

  /** @example sc.range(0, 3).getStorageLevel().useMemory // false */
  getStorageLevel(): StorageLevel {
    return persistence.levelOf(this.node);
  }

  /**
   * After the next action, saves the RDD in the checkpoint directory and forgets its lineage.
   * @example sc.setCheckpointDir(dir); const rdd = sc.range(0, 3).checkpoint(); await rdd.count(); rdd.isCheckpointed() // true
   */
  checkpoint(): this {
    checkpoints.checkpoint(this.target);
    return this;
  }

  /**
   * Like checkpoint, but among the context's temporary files.
   * @example const rdd = sc.range(0, 3).localCheckpoint(); await rdd.count(); rdd.isCheckpointed() // true
   */
  localCheckpoint(): this {
    checkpoints.localCheckpoint(this.target);
    return this;
  }

  /** @example sc.range(0, 3).localCheckpoint().isCheckpointed() // false */
  isCheckpointed(): boolean {
    return this.node.checkpoint?.done ?? false;
  }

  /**
   * The directory of a checkpoint that has been written and is not local. `sc.objectFile` can read it.
   * @example sc.range(0, 3).getCheckpointFile() // undefined
   */
  getCheckpointFile(): string | undefined {
    const { checkpoint } = this.node;
    return checkpoint?.done && !checkpoint.local ? checkpoint.directory : undefined;
  }
}

addToRdd(Keeping);
declare module '../rdd.js' {
  interface RDD<T> extends Keeping {}
}
