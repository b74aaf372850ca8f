// Traffic, with splitting, filtering and parsing as separate steps.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const heaviest = await sc
  .textFile(inputs[0])
  .filter((line) => line.length > 0)
  .map((line) => line.split('\t'))
  .filter((fields) => fields.length === 4 && fields[1] !== '')
  .mapToPair(([time, device, up, down]) => [device, { up: Number(up), down: Number(down), firstSeen: Number(time) }])
  .reduceByKey((a, b) => ({ up: a.up + b.up, down: a.down + b.down, firstSeen: Math.min(a.firstSeen, b.firstSeen) }))
  .sortBy(([, total]) => [total.up, total.down, total.firstSeen], false)
  .take(10);
await sc.stop();

printRows(heaviest.map(([device, { up, down, firstSeen }]) => [device, up, down, firstSeen]));
