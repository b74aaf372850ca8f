import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { RDD } from '../rdd.js';
import { numberIn } from './arguments.js';
import { stats } from './counter.js';

type Edges = readonly number[];

/** Each bucket holds its lower edge, and the last holds its upper edge too. Numbers outside them are not counted. */
export function histogram(rdd: RDD<number>, buckets: number): Promise<[edges: number[], counts: number[]]>;
export function histogram(rdd: RDD<number>, edges: Edges, evenBuckets?: boolean): Promise<number[]>;
export function histogram(
  rdd: RDD<number>,
  bucketsOrEdges: number | Edges,
  evenBuckets?: boolean,
): Promise<[edges: number[], counts: number[]] | number[]>;
export async function histogram(rdd: RDD<number>, bucketsOrEdges: number | Edges, evenBuckets = false) {
  if (typeof bucketsOrEdges !== 'number') return countInBuckets(rdd, checkedEdges(bucketsOrEdges), evenBuckets);
  const edges = await evenEdges(rdd, bucketsOrEdges);
  return [edges, await countInBuckets(rdd, edges, true)];
}

async function evenEdges(rdd: RDD<number>, buckets: number): Promise<number[]> {
  if (!Number.isInteger(buckets) || buckets < 1) {
    throw new KindlingError(`histogram needs a whole number of buckets, 1 or more, but got ${buckets}.`);
  }
  const counter = await stats(rdd, 'histogram');
  const [min, max] = [counter.min(), counter.max()];
  if (!Number.isFinite(min) || !Number.isFinite(max)) {
    const cause = counter.count() === 0 ? 'is empty' : 'holds NaN or an infinity';
    throw new KindlingError(`histogram cannot choose buckets for an RDD that ${cause}. Pass their edges instead.`);
  }
  if (min === max) return [min, max];
  return [...Array.from({ length: buckets }, (_, i) => min + (i * (max - min)) / buckets), max];
}

/** As in Spark, NaN may be the last edge: it sorts above every number, so the last bucket then counts NaNs too. */
function checkedEdges(edges: Edges): Edges {
  const inOrder = (edge: number, i: number) =>
    typeof edge === 'number' && (i === 0 || edge >= edges[i - 1] || (Number.isNaN(edge) && i === edges.length - 1));
  if (Array.isArray(edges) && edges.length >= 2 && edges.every(inOrder)) return edges;
  throw new KindlingError(
    `histogram needs a number of buckets, or two or more edges in ascending order, but got ${describe(edges)}.`,
  );
}

function countInBuckets(rdd: RDD<number>, edges: Edges, even: boolean): Promise<number[]> {
  const bucketOf = even ? bucketByDivision : bucketBySearch;
  return rdd.aggregate(
    new Array<number>(edges.length - 1).fill(0),
    (counts, record) => {
      const value = numberIn('histogram', record);
      const top = edges[edges.length - 1];
      const outside = value < edges[0] || value > top || (Number.isNaN(value) && !Number.isNaN(top));
      if (!outside) counts[bucketOf(value, edges)]++;
      return counts;
    },
    (a, b) => a.map((count, bucket) => count + b[bucket]),
  );
}

function bucketByDivision(value: number, edges: Edges): number {
  const buckets = edges.length - 1;
  // When all the edges are equal, the share is 0 / 0.
  const share = (value - edges[0]) / (edges[buckets] - edges[0]) || 0;
  return Math.min(Math.floor(share * buckets), buckets - 1);
}

function bucketBySearch(value: number, edges: Edges): number {
  let low = 0;
  let high = edges.length - 2;
  while (low < high) {
    const middle = (low + high + 1) >>> 1;
    if (value < edges[middle]) high = middle - 1;
    else low = middle;
  }
  return low;
}
