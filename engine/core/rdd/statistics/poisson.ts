import { WellRandom } from './well-random.js';

/** Poisson draws as Spark makes them: each mean has a generator of its own, and all start from the same seed. */
export class PoissonDraws {
  private readonly generators = new Map<number, WellRandom>();

  constructor(private readonly seed: bigint) {}

  next(mean: number): number {
    let random = this.generators.get(mean);
    if (!random) {
      random = new WellRandom(this.seed);
      this.generators.set(mean, random);
    }
    if (mean < 40) return byMultiplying(mean, random);
    return byMultiplying(mean % 1, random) + byRejection(Math.floor(mean), random);
  }
}

/** The means between which a Poisson draw is all but sure to pass `size`: Spark's margins, wider for small sizes. */
export function meansAround(size: number): [low: number, high: number] {
  const margin = (size < 6 ? 12 : size < 16 ? 9 : 6) * Math.sqrt(size);
  return [Math.max(size - margin, 1e-15), Math.max(size + margin, 1e-10)];
}

/** Knuth's method. Its time grows with the mean. */
function byMultiplying(mean: number, random: WellRandom): number {
  const floor = Math.exp(-mean);
  let count = 0;
  for (let product = 1; count < 1000 * mean; count++) {
    product *= random.nextDouble();
    if (product < floor) break;
  }
  return count;
}

/** Devroye's method for a whole mean: propose an offset from a normal body or an exponential tail, then test it. */
function byRejection(mean: number, random: WellRandom): number {
  const reach = Math.sqrt(mean * Math.log((32 * mean) / Math.PI + 1));
  const spread = 2 * mean + reach;
  const body = Math.sqrt(Math.PI * spread) * Math.exp(1 / (8 * mean));
  const tail = (spread / reach) * Math.exp((-reach * (1 + reach)) / spread);
  for (;;) {
    const region = random.nextDouble() * (body + tail + 1);
    if (region > body + tail) return mean;
    if (region > body) {
      const x = reach + (spread / reach) * random.nextExponential();
      const level = -random.nextExponential() - (reach * (x + 1)) / spread;
      if (isUnderCurve(level, Math.ceil(x), mean)) return mean + Math.ceil(x);
    } else {
      const normal = random.nextGaussian();
      const x = normal * Math.sqrt(mean + reach / 2) - 0.5;
      if (x > reach || x < -mean) continue;
      const offset = x < 0 ? Math.floor(x) : Math.ceil(x);
      const level = 1 / (8 * mean) - random.nextExponential() - normal ** 2 / 2;
      if (isUnderCurve(level, offset, mean)) return mean + offset;
    }
  }
}

/** Whether `level` is below log(P(mean + offset) / P(mean)). Two cheap bounds settle nearly every case. */
function isUnderCurve(level: number, offset: number, mean: number): boolean {
  const t = (offset * (offset + 1)) / (2 * mean);
  if (offset >= 0 && level < -t) return true;
  const upper = t * ((2 * offset + 1) / (6 * mean) - 1);
  if (level < upper - t ** 2 / (3 * (offset < 0 ? mean + offset + 1 : mean))) return true;
  return level <= upper && level < offset * Math.log(mean) - logFactorial(mean + offset) + logFactorial(mean);
}

function logFactorial(n: number): number {
  let sum = 0;
  for (let factor = 2; factor <= n; factor++) sum += Math.log(factor);
  return sum;
}
