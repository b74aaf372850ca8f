// Measures a plan, without recursion, before anything that recurses is given it.
import { SqlError } from '../errors.js';
import { DEEPEST, DEEPEST_SUBQUERY, IN_STAGES, MOST_REPEATED, tooDeep } from '../limits.js';
import { isLink, isLogical, type Link, operandsOf, previousOf } from './chains.js';
import type { Expression, Relation } from './tree.js';

type Node = Expression | Relation;

interface Extent {
  depth: number;
  /** How deep subqueries go that are used as values or after EXISTS. */
  subqueries: number;
  /** With each part counted as often as it is used. */
  size: number;
}

/** These hold no part of the query, or one that is also elsewhere. */
const NO_PARTS = new Set(['type', 'zone', 'cache', 'mentions', 'refusal', 'windowed']);

function partsOf(node: Node): Node[] {
  const parts: Node[] = [];
  const holders: object[] = [node];
  for (const holder of holders) {
    for (const [key, value] of holder instanceof Map ? holder : Object.entries(holder)) {
      if (typeof value !== 'object' || value === null || (holder === node && NO_PARTS.has(key))) continue;
      ('kind' in value && !(holder === node && key === 'change') ? parts : holders).push(value);
    }
  }
  return parts;
}

const continuesLogic = (node: Node, part: Node): boolean =>
  node.kind === 'operator' && isLogical(node) && isLogical(part as Expression, node.operator);

/** Whether the translator goes from the one to the other in a loop. */
function continues(node: Node, part: Node): boolean {
  if (continuesLogic(node, part) || part === previousOf(node as Relation)) return true;
  return isLink(node as Expression) && isLink(part as Expression) && part === operandsOf(node as Link)[0];
}

function check(root: Node, deepest: number, isFlat: (node: Node, part: Node) => boolean): void {
  const extents = new Map<Node, Extent>();
  const pending: [node: Node, parts?: Node[]][] = [[root]];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const [node, parts] = next;
    if (extents.has(node)) continue;
    if (!parts) {
      const found = partsOf(node);
      pending.push([node, found]);
      for (const part of found) pending.push([part]);
      continue;
    }
    const extent = { depth: 0, subqueries: 0, size: 1 };
    for (const part of parts) {
      const { depth, subqueries, size } = extents.get(part) as Extent;
      extent.depth = Math.max(extent.depth, isFlat(node, part) ? depth : depth + 1);
      extent.subqueries = Math.max(extent.subqueries, subqueries);
      extent.size += size;
    }
    if (node.kind === 'subquery' && node.use !== 'in') extent.subqueries++;
    extents.set(node, extent);
    if (extent.depth > deepest) throw tooDeep('The query', deepest);
    if (extent.subqueries > DEEPEST_SUBQUERY)
      throw tooDeep('A subquery that is used as a value or after EXISTS', DEEPEST_SUBQUERY);
    if (extent.size - extents.size > MOST_REPEATED) {
      throw new SqlError(
        `The query uses its own parts again more than ${MOST_REPEATED} times, which is the limit. ${IN_STAGES}`,
      );
    }
  }
}

export const checkExtent = (root: Relation): void => check(root, DEEPEST, continues);

/** Spark Connect takes messages this deep. Only AND and OR can be sent flatter than they were built. */
export const checkExtentForCluster = (root: Relation): void => check(root, 1024, continuesLogic);
