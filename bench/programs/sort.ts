// Every line of a traffic log, in order of time, saved to disk.
import { SparkContext } from 'kindling-rdd';
import { readOrder } from '../protocol.js';

const { inputs, output, settings } = readOrder();
const sc = new SparkContext(settings);
await sc
  .textFile(inputs[0])
  .mapToPair((line) => [Number(line.split('\t')[0]), line])
  .sortByKey()
  .values()
  .saveAsTextFile(output);
await sc.stop();
