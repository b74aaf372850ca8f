import { BlockManager } from '../../core/scheduler/block-manager.js';
import type { Emit } from '../../core/scheduler/events.js';
import type { Stage } from '../../core/scheduler/stage.js';
import type { MapOutput, Storage } from '../../core/shuffle/block.js';
import { type Feed, type PayloadFeed, placed, placeOf } from './feeds.js';
import type { KeptView } from './kept-view.js';

const viewOf = (storage: Storage): KeptView | undefined => (placeOf(storage).feeds[0] as PayloadFeed).view;

/** The driver's record of which view of Spark's has each shuffle's output and each cached partition. */
export class ClusterBlockManager extends BlockManager {
  /** Finding these takes a look at every map task, and every reducer asks. */
  private readonly feeds = new WeakMap<Stage, Feed[]>();

  constructor(emit: Emit) {
    super(0, 1, '', emit);
  }

  override putShuffle(stage: Stage, partition: number, output: MapOutput): void {
    this.feeds.delete(stage);
    super.putShuffle(stage, partition, output);
  }

  override blocksFor(writer: Stage, partition: number): unknown {
    const outputs = this.shuffle(writer).partitions;
    const feeds = this.feeds.get(writer) ?? [
      ...new Set([...outputs.values()].map((output) => placeOf(output).feeds[0])),
    ];
    this.feeds.set(writer, feeds);
    return placed([], feeds, partition);
  }

  /** A query that did not end well leaves a view that cannot be read, though some of its tasks succeeded. */
  forgetView(view: KeptView): void {
    for (const set of this.sets.values()) {
      for (const [partition, storage] of set.partitions) if (viewOf(storage) === view) this.remove(set, partition);
    }
  }

  /** The executor has told `forgetView` of any loss before a task reports it. */
  override forget(): undefined {}

  protected override free(storage: Storage): void {
    viewOf(storage)?.release();
  }
}
