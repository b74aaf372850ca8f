import { needsShuffle } from './by-key.js';
import type { RddNode } from './rdd-node.js';

const DEEPEST_INDENT = 120;

/** The lineage in Spark's layout: newest first, with `+-(partitions)` and a deeper indent after each shuffle. */
export function debugString(root: RddNode): string {
  const lines: string[] = [];
  const shown = new Set<RddNode>();
  const pending = [{ node: root, indent: '', opening: `(${root.division.count}) ` }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, indent, opening } = next;
    const repeated = shown.has(node) && node.parents.length > 0;
    lines.push(`${indent}${opening}${title(node)}${repeated ? ' (as above)' : ''}`);
    if (repeated) continue;
    shown.add(node);
    const inner = opening.startsWith(' +-') && indent.length < DEEPEST_INDENT ? `${indent}   ` : indent;
    for (const parent of node.parents.toReversed()) {
      const opening = needsShuffle(node, parent) ? ` +-(${parent.division.count}) ` : ' |  ';
      pending.push({ node: parent, indent: inner, opening });
    }
  }
  return lines.join('\n');
}

export function title(node: RddNode): string {
  const shuffled = node.parents.some((parent) => needsShuffle(node, parent));
  const notes = [shuffled && 'shuffled', node.cache && 'cached', node.checkpoint?.done && 'checkpointed'];
  const name = node.name === undefined ? '' : ` ${node.name}`;
  return `${node.label}[${node.id}]${name}${notes.map((note) => (note ? ` [${note}]` : '')).join('')}`;
}
