import type { RDD } from 'kindling-rdd';

/** The `top` highest scores of each group, with the groups in the order of their names. */
export function topN(
  scores: RDD<{ group: string; score: number }>,
  { top, partitions }: { top: number; partitions?: number },
): Promise<[group: string, scores: number[]][]> {
  // Unlike groupByKey, topByKey holds only `top` scores of a group at any time.
  return scores
    .mapToPair(({ group, score }) => [group, score])
    .topByKey(top)
    .sortByKey(true, partitions)
    .collect();
}
