// The active users of each hour, with the hour at the end of the key, cut off again and counted by value.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const HOUR = 60 * 60 * 1000;
const hourOf = (millis: number): number => Math.trunc((millis % (24 * HOUR)) / HOUR);

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const active = await sc
  .textFile(inputs[0])
  .map((line) => line.split('\t'))
  .map((fields) => `${fields[1]}@${hourOf(+fields[0])}`)
  .distinct()
  .map((key) => Number(key.slice(key.indexOf('@') + 1)))
  .countByValue();
await sc.stop();

printRows([...active].sort((a, b) => a[0] - b[0]));
