// Prints the ten devices that sent the most. A line holds a time, a device, and the bytes up and down, between tabs.
// Usage: npx tsx jobs/examples/traffic.ts [FILE]
import { SparkContext } from 'kindling-rdd';

const path = process.argv[2] ?? new URL('../../data/samples/app-traffic.log', import.meta.url).href;

class Traffic {
  constructor(
    readonly up: number,
    readonly down: number,
    readonly firstSeen: number,
  ) {}

  plus(other: Traffic): Traffic {
    return new Traffic(this.up + other.up, this.down + other.down, Math.min(this.firstSeen, other.firstSeen));
  }

  // sortByKey calls this, so a key of your own class can sort by several fields.
  compareTo(other: Traffic): number {
    return this.up - other.up || this.down - other.down || this.firstSeen - other.firstSeen;
  }
}

const sc = new SparkContext({ appName: 'traffic' });
const heaviest = await sc
  .textFile(path)
  .mapToPair((line) => {
    const [time, device, up, down] = line.split('\t');
    return [device, new Traffic(Number(up), Number(down), Number(time))];
  })
  .reduceByKey((a, b) => a.plus(b))
  .mapToPair(([device, traffic]) => [traffic, device])
  .sortByKey(false)
  .take(10);
await sc.stop();

for (const [{ up, down }, device] of heaviest) console.log(`${device} : ${up} : ${down}`);
