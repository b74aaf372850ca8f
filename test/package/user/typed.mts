import { type RDD, SparkConf, SparkContext } from 'kindling-rdd';

class TrafficKey {
  constructor(
    readonly up: number,
    readonly down: number,
  ) {}

  compareTo(other: TrafficKey): number {
    return this.up - other.up || this.down - other.down;
  }
}

const sc = new SparkContext(new SparkConf().setAppName('traffic').setMaster('local[*]'));
const lines: RDD<string> = sc.textFile('logs/*.log');
const top = await lines
  .mapToPair((line) => {
    const [, device, up, down] = line.split('\t');
    return [device, { up: Number(up), down: Number(down) }];
  })
  .reduceByKey((a, b) => ({ up: a.up + b.up, down: a.down + b.down }))
  .mapToPair(([device, total]) => [new TrafficKey(total.up, total.down), device])
  .sortByKey(false)
  .take(10);

top satisfies [TrafficKey, string][];
// @ts-expect-error The result is not `any`.
top satisfies [string, string][];
// @ts-expect-error Lines are not pairs.
lines.reduceByKey((a) => a);
