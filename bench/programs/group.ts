// How many devices have which median upload, in bands of 1,000 bytes. A median needs the whole group.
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
  .groupByKey()
  .mapValues((uploads) => uploads.sort((a, b) => a - b)[Math.floor((uploads.length - 1) / 2)])
  .map(([, median]) => Math.floor(median / 1000))
  .countByValue();
await sc.stop();

printRows([...bands].sort(([a], [b]) => a - b));
