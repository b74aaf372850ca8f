import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import { keyMap } from '../../../values/key-map.js';
import { asPair } from '../../../values/pair.js';
import { XorShiftRandom } from '../../../values/random.js';
import type { RDD } from '../rdd.js';
import { checkFraction, checkReplacement, seedOf } from './arguments.js';
import { meansAround, PoissonDraws } from './poisson.js';
import { sampled } from './samplers.js';

/** The share of each key's records to take. A plain object can name only keys that are primitives. */
export type Fractions<K> = ReadonlyMap<K, number> | Readonly<Record<string, number>>;

/** What an exact sample must take of one key's records. */
interface Stratum {
  count: number;
  size: number;
}

/** Copies that are in the sample whatever else is drawn, and the draws of those that wait for the places left. */
interface Candidates {
  sure: number;
  waiting: number[];
}

/** Makes the draws for one partition's records, from that partition's seed. */
type Drawer = (seed: bigint) => (stratum: Stratum) => Candidates;

export function sampleByKey<K, V>(
  rdd: RDD<[K, V]>,
  withReplacement: boolean,
  fractions: Fractions<K>,
  seed?: number | bigint,
): RDD<[K, V]> {
  checkReplacement('sampleByKey', withReplacement);
  const table = fractionTable('sampleByKey', fractions);
  const base = seedOf('sampleByKey', seed);
  return rdd.mapPartitionsWithIndex((index, records) => {
    const fractionOf = fractionLookup('sampleByKey', table);
    const uniform = new XorShiftRandom(base + BigInt(index));
    const poisson = new PoissonDraws(base + BigInt(index));
    return sampled(records, (record) => {
      const fraction = fractionOf(asPair(record)[0]);
      return withReplacement ? poisson.next(fraction) : Number(uniform.nextDouble() < fraction);
    });
  }, true);
}

/**
 * Takes ceil(count * fraction) records of each key, in three passes. The first counts. The second makes every draw,
 * and finds for each key the cutoff that admits just enough of those waiting. The third repeats the draws.
 */
export function sampleByKeyExact<K, V>(
  rdd: RDD<[K, V]>,
  withReplacement: boolean,
  fractions: Fractions<K>,
  seed?: number | bigint,
): RDD<[K, V]> {
  checkReplacement('sampleByKeyExact', withReplacement);
  const table = fractionTable('sampleByKeyExact', fractions);
  const base = seedOf('sampleByKeyExact', seed);
  const drawer = withReplacement ? drawerWithReplacement : drawerWithoutReplacement;

  return rdd.afterJob(
    cutoffsOf(rdd, strataOf(rdd, table), drawer, base),
    (index, records, cutoffs) => {
      const draw = drawer(base + BigInt(index));
      const byKey = keyMap(cutoffs);
      return sampled(records, ([key]) => {
        const stratum = stratumIn(byKey, key);
        const { sure, waiting } = draw(stratum);
        return sure + waiting.filter((value) => value < stratum.cutoff).length;
      });
    },
    true,
  );
}

function strataOf<K, V>(rdd: RDD<[K, V]>, table: FractionTable): RDD<[K, Stratum]> {
  return rdd
    .mapValues(() => 1)
    .reduceByKey((a, b) => a + b)
    .mapPartitionsToPair((counts) => {
      const fractionOf = fractionLookup('sampleByKeyExact', table);
      return Array.from(counts, ([key, count]) => [key, { count, size: Math.ceil(count * fractionOf(key)) }] as const);
    });
}

function cutoffsOf<K, V>(
  rdd: RDD<[K, V]>,
  allStrata: RDD<[K, Stratum]>,
  drawer: Drawer,
  seed: bigint,
): RDD<[K, Stratum & { cutoff: number }]> {
  return rdd
    .afterJob(allStrata, (index, records, strata) => {
      const draw = drawer(seed + BigInt(index));
      const tallies = keyMap<K, Stratum & Candidates>();
      for (const [key, stratum] of strata) tallies.set(key, { ...stratum, sure: 0, waiting: [] });
      for (const [key] of records) {
        const tally = stratumIn(tallies, key);
        addCandidates(tally, draw(tally));
      }
      return tallies.entries();
    })
    .reduceByKey(addCandidates)
    .mapValues(({ count, size, sure, waiting }) => {
      const cutoff = sure > size ? 0 : (waiting.sort((a, b) => a - b)[size - sure] ?? 1);
      return { count, size, cutoff };
    });
}

/** The sample is the records with the smallest draws. Only those within a wide margin of the last place must wait. */
function drawerWithoutReplacement(seed: bigint): ReturnType<Drawer> {
  const uniform = new XorShiftRandom(seed);
  return ({ count, size }) => {
    const value = uniform.nextDouble();
    const place = value * count;
    const margin = 8 * Math.sqrt(size) + 30;
    return { sure: Number(place < size - margin), waiting: Math.abs(place - size) <= margin ? [value] : [] };
  };
}

function drawerWithReplacement(seed: bigint): ReturnType<Drawer> {
  const uniform = new XorShiftRandom(seed);
  const poisson = new PoissonDraws(seed);
  return ({ count, size }) => {
    const [low, high] = meansAround(size);
    const sure = poisson.next(low / count);
    return { sure, waiting: Array.from({ length: poisson.next((high - low) / count) }, () => uniform.nextDouble()) };
  };
}

function addCandidates<C extends Candidates>(total: C, more: Candidates): C {
  total.sure += more.sure;
  for (const value of more.waiting) total.waiting.push(value);
  return total;
}

function stratumIn<K, S>(strata: Map<K, S>, key: K): S {
  const stratum = strata.get(key);
  if (stratum) return stratum;
  throw new KindlingError(
    `sampleByKeyExact met the key ${describe(key)} only on a later pass. Cache the RDD if it can change.`,
  );
}

/** Fractions as plain data, checked, and copied so that every pass sees the same. */
interface FractionTable {
  entries: [unknown, number][];
  byName: boolean;
}

function fractionTable<K>(operator: string, fractions: Fractions<K>): FractionTable {
  if (typeof fractions !== 'object' || fractions === null) {
    throw new KindlingError(
      `${operator} needs a Map or an object of fractions by key, but got ${describe(fractions)}.`,
    );
  }
  const byName = !(Symbol.iterator in fractions);
  const entries = byName ? Object.entries(fractions) : [...(fractions as ReadonlyMap<K, number>)];
  for (const [, fraction] of entries) checkFraction(operator, fraction);
  return { entries, byName };
}

function fractionLookup(operator: string, { entries, byName }: FractionTable): (key: unknown) => number {
  const fractions = keyMap(entries);
  return (key) => {
    const fraction = fractions.get(byName && typeof key !== 'object' ? String(key) : key);
    if (fraction !== undefined) return fraction;
    throw new KindlingError(`${operator} has no fraction for the key ${describe(key)}. Give one for every key.`);
  };
}
