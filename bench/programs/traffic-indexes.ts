// Traffic, with fields read by index and totals in tuples.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const heaviest = await sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const fields = line.split('\t');
    return [fields[1], [Number(fields[2]), Number(fields[3]), Number(fields[0])]];
  })
  .reduceByKey((a, b) => [a[0] + b[0], a[1] + b[1], Math.min(a[2], b[2])])
  .sortBy((entry) => entry[1], false)
  .take(10);
await sc.stop();

printRows(heaviest.map(([device, total]) => [device, ...total]));
