// The eight questions, about instances of a class, with folds and comparators.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

class Click {
  constructor(
    readonly time: number,
    readonly user: string,
    readonly page: string,
    readonly millis: number,
  ) {}

  static parse(line: string): Click {
    const fields = line.split('\t');
    return new Click(parseInt(fields[0], 10), fields[1], fields[2], parseInt(fields[3], 10));
  }

  hour(): number {
    return Math.floor(this.time / 3_600_000) % 24;
  }
}

function largestFirst(a: [string, number], b: [string, number]): number {
  return b[1] - a[1] || (a[0] < b[0] ? -1 : 1);
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const clicks = sc
  .textFile(inputs[0])
  .map((line) => Click.parse(line))
  .persist();

const total = await clicks.count();
const long = await clicks.filter(({ millis }) => millis > 30_000).count();
const millis = await clicks.aggregate(
  0,
  (sum, c) => sum + c.millis,
  (a, b) => a + b,
);
const latest = await clicks.reduce((a, b) => (b.time > a.time ? b : a));
const users = await clicks
  .map(({ user }) => user)
  .distinct()
  .count();
const byPage = await clicks.keyBy((c) => c.page).countByKey();
const topUsers = await clicks
  .keyBy((c) => c.user)
  .mapValues((c) => c.millis)
  .foldByKey(0, (a, b) => a + b)
  .takeOrdered(5, largestFirst);
const shopByHour = await clicks
  .filter((c) => c.page.startsWith('/shop/'))
  .mapToPair((c) => [c.hour(), 1])
  .reduceByKey((a, b) => a + b)
  .sortByKey()
  .collect();
await sc.stop();

const topPages = [...byPage].sort(largestFirst).slice(0, 5);
printRows([[total], [long], [millis], [latest.time], [users], ...topPages, ...topUsers, ...shopByHour]);
