import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import { XorShiftRandom } from '../../../values/random.js';
import type { RDD } from '../rdd.js';
import { checkFraction, checkReplacement, seedOf } from './arguments.js';
import { JavaRandom } from './java-random.js';
import { meansAround } from './poisson.js';
import { bernoulliSampler, poissonSampler, sampled } from './samplers.js';

export { type Fractions, sampleByKey, sampleByKeyExact } from './strata.js';

/** A fraction that was computed may pass 1 by this much. */
const ROUNDING = 1e-6;

export function sample<T>(rdd: RDD<T>, withReplacement: boolean, fraction: number, seed?: number | bigint): RDD<T> {
  checkReplacement('sample', withReplacement);
  checkFraction('sample', fraction);
  if (!withReplacement && fraction > 1 + ROUNDING) {
    throw new KindlingError(
      `sample without replacement needs a fraction from 0 to 1, but got ${fraction}. For a count, use takeSample.`,
    );
  }
  const base = seedOf('sample', seed);
  const sampler = withReplacement ? poissonSampler : bernoulliSampler;
  return rdd.mapPartitionsWithIndex(
    (index, records) => sampled<T>(records, sampler(fraction, new JavaRandom(base).skipLongs(index).nextLong())),
    true,
  );
}

/** Every split makes the same draw for a record, and keeps the record if the draw falls in its own share of [0, 1). */
export function randomSplit<T>(rdd: RDD<T>, weights: readonly number[], seed?: number | bigint): RDD<T>[] {
  const valid = Array.isArray(weights) && weights.every((weight) => Number.isFinite(weight) && weight >= 0);
  const total = valid ? weights.reduce((sum, weight) => sum + weight, 0) : 0;
  if (total === 0) {
    throw new KindlingError(
      `randomSplit needs an array of weights, none negative and not all 0, but got ${describe(weights)}.`,
    );
  }
  const base = seedOf('randomSplit', seed);
  const cuts = [0];
  for (const weight of weights) cuts.push(cuts[cuts.length - 1] + weight / total);
  return weights.map((_, split) =>
    rdd.mapPartitionsWithIndex((index, records) => {
      const random = new XorShiftRandom(base + BigInt(index));
      return sampled(records, () => {
        const draw = random.nextDouble();
        return draw >= cuts[split] && draw < cuts[split + 1] ? 1 : 0;
      });
    }, true),
  );
}

/** Samples a little more than is needed, then shuffles and cuts. */
export async function takeSample<T>(
  rdd: RDD<T>,
  withReplacement: boolean,
  num: number,
  seed?: number | bigint,
): Promise<T[]> {
  checkReplacement('takeSample', withReplacement);
  if (!Number.isInteger(num) || num < 0) {
    throw new KindlingError(`takeSample needs a whole number of records, 0 or more, but got ${describe(num)}.`);
  }
  const random = new JavaRandom(seedOf('takeSample', seed));
  const total = num === 0 ? 0 : await rdd.count();
  if (total === 0) return [];
  if (!withReplacement && num >= total) return random.shuffle(await rdd.collect());
  const fraction = withReplacement ? meansAround(num)[1] / total : generousFraction(num, total);
  for (let attempt = 0; attempt < 20; attempt++) {
    const records = await sample(rdd, withReplacement, fraction, random.nextBits(32)).collect();
    if (records.length >= num) return random.shuffle(records).slice(0, num);
  }
  throw new KindlingError(
    `takeSample counted ${total} records, but found too few when it read them again. Cache the RDD if it can change.`,
  );
}

/** A fraction that yields fewer than `num` of `total` records once in 10,000 times at most. */
function generousFraction(num: number, total: number): number {
  const share = num / total;
  const slack = -Math.log(1e-4) / total;
  return Math.min(1, Math.max(1e-10, share + slack + Math.sqrt(slack * slack + 2 * slack * share)));
}
