import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { RddNode } from '../../lineage/rdd-node.js';
import type { Target } from '../job.js';
import { StorageLevel } from '../storage-level.js';

const levels = new WeakMap<RddNode, StorageLevel>();
let requestCount = 0;

export function levelOf(node: RddNode): StorageLevel {
  return levels.get(node) ?? StorageLevel.NONE;
}

export function persist({ node }: Target, level: StorageLevel): void {
  if (typeof level?.useMemory !== 'boolean') {
    throw new KindlingError(`persist needs a level such as StorageLevel.MEMORY_ONLY, but got ${describe(level)}.`);
  }
  const current = levelOf(node);
  if (current === level) return;
  if (current !== StorageLevel.NONE) {
    throw new KindlingError(
      `Cannot change an RDD's storage level from ${current.name} to ${level.name}. Unpersist it first.`,
    );
  }
  levels.set(node, level);
  node.cache = { id: requestCount++, rdd: node.id, memory: level.useMemory, disk: level.useDisk, active: true };
}

export function unpersist({ engine, node }: Target): void {
  if (!node.cache) return;
  node.cache.active = false;
  engine.backend.blocks.uncache(node.cache);
  node.cache = undefined;
  levels.delete(node);
}
