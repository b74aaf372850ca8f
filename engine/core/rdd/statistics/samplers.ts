import { XorShiftRandom } from '../../../values/random.js';
import { PoissonDraws } from './poisson.js';

/** Says how many copies of the next record a sample takes. It must see every record of a partition, in order. */
export type Sampler<T> = (record: T) => number;

/** Up to this fraction Spark draws the gaps between chosen records, and not once for each record. */
const SPARSE = 0.4;

export function* sampled<T>(records: Iterable<T>, sampler: Sampler<T>): Iterable<T> {
  for (const record of records) {
    for (let copies = sampler(record); copies > 0; copies--) yield record;
  }
}

/** Takes each record once, with probability `fraction`. */
export function bernoulliSampler(fraction: number, seed: bigint): Sampler<unknown> {
  const random = new XorShiftRandom(seed);
  if (fraction > SPARSE) return () => (random.nextDouble() <= fraction ? 1 : 0);
  return gapSampler(Math.log1p(-fraction), random, () => 1);
}

/** Takes each record `fraction` times on average. */
export function poissonSampler(fraction: number, seed: bigint): Sampler<unknown> {
  if (fraction > SPARSE) {
    const draws = new PoissonDraws(seed);
    return () => draws.next(fraction);
  }
  const random = new XorShiftRandom(seed);
  const miss = Math.exp(-fraction);
  return gapSampler(-fraction, random, () => {
    // Knuth's method, started from a first factor that is large enough to give one copy.
    let product = miss + (1 - miss) * random.nextDouble();
    let copies = 0;
    do {
      copies++;
      product *= random.nextDouble();
    } while (product > miss);
    return copies;
  });
}

/** `logMiss` is the logarithm of the chance that a record is left out, which makes the gaps geometric. */
function gapSampler(logMiss: number, random: XorShiftRandom, drawCopies: () => number): Sampler<unknown> {
  if (logMiss === 0) return () => 0;
  const drawGap = () => Math.floor(Math.log(Math.max(random.nextDouble(), 5e-11)) / logMiss);
  const ahead = { gap: drawGap() };
  return () => {
    if (ahead.gap-- > 0) return 0;
    const copies = drawCopies();
    ahead.gap = drawGap();
    return copies;
  };
}
