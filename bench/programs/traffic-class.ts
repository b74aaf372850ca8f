// Traffic, with destructured fields and totals in a class that also orders them.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

class Usage {
  constructor(
    readonly up: number,
    readonly down: number,
    readonly firstSeen: number,
  ) {}

  plus(other: Usage): Usage {
    return new Usage(this.up + other.up, this.down + other.down, Math.min(this.firstSeen, other.firstSeen));
  }

  compareTo(other: Usage): number {
    return this.up - other.up || this.down - other.down || this.firstSeen - other.firstSeen;
  }
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const heaviest = await sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const [time, device, up, down] = line.split('\t');
    return [device, new Usage(+up, +down, +time)];
  })
  .reduceByKey((a, b) => a.plus(b))
  .mapToPair(([device, usage]) => [usage, device])
  .sortByKey(false)
  .take(10);
await sc.stop();

printRows(heaviest.map(([usage, device]) => [device, usage.up, usage.down, usage.firstSeen]));
