import type { Block } from './block.js';

/**
 * The blocks that one reducer reads, as they travel to its thread. There may be thousands, which mostly differ only in
 * numbers, and Node copies an array of numbers many times as fast as it does objects.
 */
export interface BlockList {
  /** What each block has besides its numbers. Many share one. */
  templates: Block[];
  /** For each block: its template, `from`, `size`, `records`, the length of `frames`, and then those. */
  numbers: Float64Array;
}

export function blocksIn({ templates, numbers }: BlockList): Block[] {
  const blocks: Block[] = [];
  for (let at = 0; at < numbers.length; ) {
    const block = { ...templates[numbers[at++]] };
    block.from = numbers[at++];
    block.size = numbers[at++];
    block.records = numbers[at++];
    block.frames = [];
    for (let left = numbers[at++]; left > 0; left--) block.frames.push(numbers[at++]);
    blocks.push(block);
  }
  return blocks;
}
