// Estimates pi from the share of points in the unit square that fall inside the unit circle.
// Usage: npx tsx jobs/examples/pi.ts
import { SparkContext } from 'kindling-rdd';

const POINTS = 1_000_000;

// Multiples of two irrational steps cover the square evenly. Unlike Math.random, they give a task that is run again
// the same points, which is what recomputing a partition from its lineage relies on.
function isInsideCircle(index: number): boolean {
  const x = (index * Math.SQRT2) % 1;
  const y = (index * Math.sqrt(3)) % 1;
  return x * x + y * y < 1;
}

const sc = new SparkContext({ appName: 'pi' });
const inside = await sc.range(0, POINTS).filter(isInsideCircle).count();
await sc.stop();

console.log(`Pi is about ${(4 * inside) / POINTS}`);
