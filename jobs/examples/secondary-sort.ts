// Prints lines of two numbers with a space between, from the largest down: by the first number, and then the second.
// Usage: npx tsx jobs/examples/secondary-sort.ts [FILE]
import { SparkContext } from 'kindling-rdd';

const path = process.argv[2] ?? new URL('../../data/samples/second-sort.txt', import.meta.url).href;

// sortByKey looks only at keys, so both numbers go into one that knows how to compare itself.
class PairKey {
  constructor(
    readonly first: number,
    readonly second: number,
  ) {}

  compareTo(other: PairKey): number {
    return this.first - other.first || this.second - other.second;
  }
}

const sc = new SparkContext({ appName: 'secondary sort' });
const sorted = await sc
  .textFile(path)
  .mapToPair((line) => {
    const [first, second] = line.split(' ');
    return [new PairKey(Number(first), Number(second)), line];
  })
  .sortByKey(false)
  .values()
  .collect();
await sc.stop();

for (const line of sorted) console.log(line);
