import type { Block, MapOutput } from '../shuffle/block.js';
import type { BlockList } from '../shuffle/block-list.js';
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

  blocksFor(reducer: number): BlockList {
    const places = new Map<Block, number>();
    const numbers: number[] = [];
    for (const task of this.tasks.subarray(this.starts[reducer], this.starts[reducer + 1])) {
      const output = this.outputs.get(task) as MapOutput;
      const template = templateOf(output);
      if (!places.has(template)) places.set(template, places.size);
      const { frames, records } = new FrameIndex(output.index).find(reducer);
      numbers.push(places.get(template) as number, task, output.size, records, frames.length);
      for (const number of frames) numbers.push(number);
    }
    return { templates: [...places.keys()], numbers: new Float64Array(numbers) };
  }
}

/** By the output, which is a new object once it has moved to disk, and by the memory that it lies in. */
const templates = new WeakMap<object, { template: Block; text: string }>();

/** Outputs share a template if they lie in the same memory, and are read in the same way. */
function templateOf(output: MapOutput): Block {
  const known = templates.get(output);
  if (known) return known.template;
  const { index, numBuckets, digest, from, size, ...facts } = output;
  const text = JSON.stringify(facts);
  const neighbour = facts.memory && templates.get(facts.memory);
  const made =
    neighbour?.text === text ? neighbour : { template: { ...facts, from: 0, size: 0, records: 0, frames: [] }, text };
  templates.set(output, made);
  if (facts.memory) templates.set(facts.memory, made);
  return made.template;
}
