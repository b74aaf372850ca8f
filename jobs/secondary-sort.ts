import type { RDD } from 'kindling-rdd';

class PairKey {
  constructor(
    readonly first: number,
    readonly second: number,
  ) {}

  compareTo(other: PairKey): number {
    return this.first - other.first || this.second - other.second;
  }
}

/** Sorts pairs by their first number and then their second. Without `top`, it gives them all. */
export async function secondarySort(
  pairs: RDD<{ first: number; second: number }>,
  { ascending = false, top, partitions }: { ascending?: boolean; top?: number; partitions?: number },
): Promise<[first: number, second: number][]> {
  const sorted = pairs
    .mapToPair(({ first, second }) => [new PairKey(first, second), null])
    .sortByKey(ascending, partitions);
  const entries = await (top === undefined ? sorted.collect() : sorted.take(top));
  return entries.map(([key]) => [key.first, key.second]);
}
