import type { Compute } from './compute.js';
import type { RddNode } from './rdd-node.js';

const DEEPEST_INDENT = 120;

/** The lineage in Spark's layout: newest first, with `+-(partitions)` and a deeper indent after each shuffle. */
export function debugString(root: RddNode): string {
  const lines: string[] = [];
  const shown = new Set<RddNode>();
  const pending = [{ node: root, indent: '', opening: `(${root.numPartitions}) ` }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { node, indent, opening } = next;
    const repeated = shown.has(node) && node.parents.length > 0;
    lines.push(`${indent}${opening}${title(node)}${repeated ? ' (as above)' : ''}`);
    if (repeated) continue;
    shown.add(node);
    const inner = opening.startsWith(' +-') && indent.length < DEEPEST_INDENT ? `${indent}   ` : indent;
    const { parents, dependencies } = node;
    for (const [i, parent] of [...parents.entries()].reverse()) {
      const opening = dependencies[i].kind === 'shuffle' ? ` +-(${parent.numPartitions}) ` : ' |  ';
      pending.push({ node: parent, indent: inner, opening });
    }
  }
  return lines.join('\n');
}

/** Other kinds never shuffle, so their titles need no listing of files. */
const isByKey = ({ kind }: Compute): boolean => ['move', 'combine', 'group', 'sort'].includes(kind);

export function title(node: RddNode): string {
  const shuffled = isByKey(node.compute) && node.dependencies.some(({ kind }) => kind === 'shuffle');
  const notes = [shuffled && 'shuffled', node.cache && 'cached', node.checkpoint?.done && 'checkpointed'];
  const name = node.name === undefined ? '' : ` ${node.name}`;
  return `${node.label}[${node.id}]${name}${notes.map((note) => (note ? ` [${note}]` : '')).join('')}`;
}
