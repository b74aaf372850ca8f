import type { ContextOptions } from '../../../../engine/index.js';
import { context } from '../../../fixtures/contexts.js';
import { metrics } from './metrics.js';

const { KINDLING_MASTER = '', SPARK_METRICS_URL } = process.env;
if (!KINDLING_MASTER.startsWith('sc://') || !SPARK_METRICS_URL) {
  throw new Error('Run npm run test:spark, or set KINDLING_MASTER and SPARK_METRICS_URL from npm run cluster.');
}

export const master = KINDLING_MASTER;
export const restUrl = SPARK_METRICS_URL;

/** A context on the cluster, which must see this machine's files. */
export const clusterContext = (settings: ContextOptions = {}) =>
  context(master, { 'spark.default.parallelism': 2, 'spark.task.maxFailures': 1, ...settings });

export const sparkMetrics = (what: string) => metrics(restUrl, what);
