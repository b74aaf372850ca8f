// Lines of two numbers, by the first rising and the second falling, saved to disk.
import { SparkContext } from 'kindling-rdd';
import { readOrder } from '../protocol.js';

class SortKey {
  constructor(
    readonly first: number,
    readonly second: number,
  ) {}

  compareTo(other: SortKey): number {
    return this.first - other.first || other.second - this.second;
  }
}

const { inputs, output, settings } = readOrder();
const sc = new SparkContext(settings);
await sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const [first, second] = line.split(' ');
    return [new SortKey(Number(first), Number(second)), line];
  })
  .sortByKey()
  .values()
  .saveAsTextFile(output);
await sc.stop();
