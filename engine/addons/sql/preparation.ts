import type { RddNode } from '../../core/lineage/rdd-node.js';

/** Work of the driver that a node's partitions depend on. Every action calls it, so it must remember that it is done. */
export type Preparation = () => Promise<unknown>;

const preparations = new WeakMap<RddNode, Preparation>();
/** Spares a program that has none the walk over its lineage. */
let isUsed = false;

export function prepareWith(node: RddNode, preparation: Preparation): void {
  preparations.set(node, preparation);
  isUsed = true;
}

export function preparationsOf(last: RddNode): Preparation[] {
  const nodes = new Set(isUsed ? [last] : []);
  for (const node of nodes) for (const parent of node.parents) nodes.add(parent);
  return [...nodes].flatMap((node) => preparations.get(node) ?? []);
}
