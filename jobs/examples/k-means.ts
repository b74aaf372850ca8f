// Finds the centres of three clouds of points, by moving each guess to the mean of the points nearest to it.
// Usage: npx tsx jobs/examples/k-means.ts
import { SparkContext } from 'kindling-rdd';

interface Point {
  x: number;
  y: number;
}

const CLOUDS: Point[] = [
  { x: 2, y: 3 },
  { x: 9, y: 1 },
  { x: 7, y: 8 },
];
const SETTLED = 1e-6;

const distance = (a: Point, b: Point): number => Math.hypot(a.x - b.x, a.y - b.y);

/** Points lie on a spiral around the centre of their cloud. */
function pointAt(index: number): Point {
  const { x, y } = CLOUDS[index % CLOUDS.length];
  const radius = (index * Math.SQRT2) % 2;
  return { x: x + radius * Math.cos(index), y: y + radius * Math.sin(index) };
}

function nearest(point: Point, centres: Point[]): number {
  const distances = centres.map((centre) => distance(point, centre));
  return distances.indexOf(Math.min(...distances));
}

const sc = new SparkContext({ appName: 'k-means' });
// Every round reads the same points, which is what the cache is for.
const points = sc.range(0, 9000).map(pointAt).cache();

let centres = await points.take(CLOUDS.length);
let largestMove: number;
do {
  const guesses = centres;
  const means = await points
    .mapToPair((point) => [nearest(point, guesses), { ...point, count: 1 }])
    .reduceByKey((a, b) => ({ x: a.x + b.x, y: a.y + b.y, count: a.count + b.count }))
    .mapValues(({ x, y, count }) => ({ x: x / count, y: y / count }))
    .collectAsMap();
  centres = guesses.map((guess, index) => means.get(index) ?? guess);
  largestMove = Math.max(...centres.map((centre, index) => distance(centre, guesses[index])));
} while (largestMove > SETTLED);
await sc.stop();

for (const { x, y } of centres) console.log(`(${x.toFixed(1)}, ${y.toFixed(1)})`);
