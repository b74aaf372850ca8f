import { readWebLog } from 'kindling-rdd/logs';
import type { Job, Ranking } from './cli/job.js';
import { present } from './cli/runners/weblog.js';
import { type Counting, countsOf } from './weblog/counts.js';
import { findingsOf } from './weblog/findings.js';
import { Summary } from './weblog/summary.js';

/** Every figure is a sum by key or a count of keys, so one pass over the input and one shuffle give them all. */
export const weblog: Job<Ranking & Counting & { logFormat?: string }> = async (input, options) => {
  const { logFormat, allRequests, timeZone, site, top, partitions } = options;
  const { records: requests } = await input.read(readWebLog, { logFormat });
  const summary = await requests
    .mapPartitions((partition) => countsOf(partition, { allRequests, timeZone, site }))
    .reduceByKey((a, b) => a + b, partitions)
    .aggregate(
      new Summary(top),
      (summary, count) => summary.add(count),
      (a, b) => a.merge(b),
    );
  return present(findingsOf(summary), options);
};
