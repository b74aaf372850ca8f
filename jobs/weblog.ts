import type { RDD } from 'kindling-rdd';
import type { WebRequest } from 'kindling-rdd/logs';
import { type Counting, countsOf } from './weblog/counts.js';
import { type Findings, findingsOf } from './weblog/findings.js';
import { Summary } from './weblog/summary.js';

/** Every figure is a sum by key or a count of keys, so one pass over the requests and one shuffle give them all. */
export async function weblog(
  requests: RDD<WebRequest>,
  { allRequests, timeZone, site, top, partitions }: Counting & { top: number; partitions?: number },
): Promise<Findings> {
  const summary = await requests
    .mapPartitions((partition) => countsOf(partition, { allRequests, timeZone, site }))
    .reduceByKey((a, b) => a + b, partitions)
    .aggregate(
      new Summary(top),
      (summary, count) => summary.add(count),
      (a, b) => a.merge(b),
    );
  return findingsOf(summary);
}
