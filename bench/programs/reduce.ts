// How many devices sent how much in all, in bands of 10,000 bytes. Unlike a top ten, the answer depends on every key.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const bands = await sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const [, device, up] = line.split('\t');
    return [device, Number(up)];
  })
  .reduceByKey((a, b) => a + b)
  .map(([, total]) => Math.floor(total / 10_000))
  .countByValue();
await sc.stop();

printRows([...bands].sort(([a], [b]) => a - b));
