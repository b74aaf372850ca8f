// How many users were active in each hour: distinct on a key made by a template, then a count by its first part.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const active = await sc
  .textFile(inputs[0])
  .map((line) => {
    const [time, user] = line.split('\t');
    return `${Math.floor(Number(time) / 3_600_000) % 24}|${user}`;
  })
  .distinct()
  .mapToPair((key) => [key.split('|')[0], 1])
  .reduceByKey((a, b) => a + b)
  .collect();
await sc.stop();

printRows(active.sort(([a], [b]) => Number(a) - Number(b)));
