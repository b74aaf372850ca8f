// The ten most common words.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const commonest = await sc
  .textFile(inputs[0])
  .flatMap((line) => line.split(' '))
  .mapToPair((word) => [word, 1])
  .reduceByKey((a, b) => a + b)
  .sortBy(([word, count]) => [-count, word])
  .take(10);
await sc.stop();

printRows(commonest);
