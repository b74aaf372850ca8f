import { type Block, blockOf, type MapOutput } from '../shuffle/block.js';
import { FrameIndex } from '../shuffle/frame-index.js';

/** Which map tasks of a shuffle wrote something for each reducer, so that no reducer has to look at them all. */
export class Senders {
  /** The map tasks of reducer `n` are those from `starts[n]` to `starts[n + 1]`. */
  private readonly tasks: Uint32Array;
  private readonly starts: Uint32Array;

  constructor(private readonly outputs: Map<number, MapOutput>) {
    const inOrder = [...outputs].sort(([a], [b]) => a - b);
    const starts = new Uint32Array((inOrder[0]?.[1].numBuckets ?? 0) + 1);
    for (const [, { index }] of inOrder) new FrameIndex(index).forEachBucket((bucket) => starts[bucket + 1]++);
    for (let bucket = 1; bucket < starts.length; bucket++) starts[bucket] += starts[bucket - 1];
    const tasks = new Uint32Array(starts[starts.length - 1]);
    const next = starts.slice();
    for (const [task, { index }] of inOrder) {
      new FrameIndex(index).forEachBucket((bucket) => {
        tasks[next[bucket]++] = task;
      });
    }
    this.tasks = tasks;
    this.starts = starts;
  }

  blocksFor(reducer: number): Block[] {
    const blocks: Block[] = [];
    for (let at = this.starts[reducer]; at < this.starts[reducer + 1]; at++) {
      blocks.push(blockOf(this.outputs.get(this.tasks[at]) as MapOutput, reducer));
    }
    return blocks;
  }
}
