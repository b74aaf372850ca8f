// Sums of a hundred thousand numbers by their last three digits, in far more partitions than they need.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { partitions, settings } = readOrder();
const sc = new SparkContext(settings);
const sums = await sc
  .range(0, 1e5, 1, partitions)
  .mapToPair((n) => [n % 1000, n])
  .reduceByKey((a, b) => a + b)
  .collect();
await sc.stop();

printRows(sums.sort(([a], [b]) => a - b));
