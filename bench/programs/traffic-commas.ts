// Traffic, from a file with commas, with parseFloat and destructured tuples.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const heaviest = await sc
  .textFile(inputs[0])
  .map((line) => line.split(','))
  .mapToPair((row) => [row[1], [parseFloat(row[2]), parseFloat(row[3]), parseFloat(row[0])]])
  .reduceByKey(([up1, down1, time1], [up2, down2, time2]) => [up1 + up2, down1 + down2, Math.min(time1, time2)])
  .mapToPair(([device, total]) => [total, device])
  .sortByKey(false)
  .take(10);
await sc.stop();

printRows(heaviest.map(([total, device]) => [device, ...total]));
