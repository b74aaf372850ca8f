// Bytes per region, from a traffic log and a list of each device's region.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const transfers = sc.textFile(inputs[0]).mapToPair((line) => {
  const [, device, up, down] = line.split('\t');
  return [device, Number(up) + Number(down)];
});
const regions = sc.textFile(inputs[1]).mapToPair((line) => {
  const [device, region] = line.split('\t');
  return [device, region];
});
const totals = await transfers
  .join(regions)
  .mapToPair(([, [bytes, region]]) => [region, bytes])
  .reduceByKey((a, b) => a + b)
  .collect();
await sc.stop();

printRows(totals.sort(([a], [b]) => (a < b ? -1 : 1)));
