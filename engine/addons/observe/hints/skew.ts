import { describeCount, plural } from '../../../values/describe.js';
import type { Hint } from '../events.js';
import { stepsOf } from '../explain/wording.js';
import { type Evidence, WORTH_A_HINT } from './measurements.js';

/** How many times its usual neighbour's size a partition must have. Among few records, chance does more. */
const RATIO = 3;
const SMALL_EXAMPLE = { records: 8, ratio: 4 };

/** One bucket of a shuffle is so much larger than the others that its task will still run when they are done. */
export function* skewedPartitions({ stages, describe, teaching }: Evidence): Generator<Hint> {
  for (const [stage, { buckets, written, isWhole }] of stages) {
    if (!buckets || buckets.length < 2 || !isWhole) continue;
    const largest = buckets.reduce((most, records) => Math.max(most, records), 0);
    // Empty buckets only mean that there are few keys.
    const others = buckets.filter((records) => records > 0).length - 1;
    const usual = others === 0 ? 0 : (written.records - largest) / others;
    const combines = stage.sink.kind === 'shuffle' && stage.sink.aggregator !== undefined;
    const isLarge = largest >= WORTH_A_HINT && largest >= RATIO * usual;
    const isExample = teaching && !combines && largest >= Math.max(SMALL_EXAMPLE.records, SMALL_EXAMPLE.ratio * usual);
    if (!isLarge && !isExample) continue;

    const { plan, layouts } = describe();
    const steps = stepsOf(plan);
    const write = steps[layouts.get(stage.id)?.write?.id as number];
    const read = steps.findIndex(({ inputs }) => inputs.includes(write.id));
    const reader = steps.find(({ inputs }) => inputs.includes(read));
    const rest =
      others === 0
        ? 'the others got none'
        : `the next largest got ${describeCount(buckets.toSorted().at(-2) as number)}`;
    yield {
      kind: 'skew',
      message:
        `${write.label} is skewed: of ${plural(buckets.length, 'partition')}, partition ${buckets.indexOf(largest)} got ` +
        `${describeCount(largest)} of ${plural(written.records, 'record')} (${Math.floor((100 * largest) / written.records)}%), and ${rest}.`,
      fix: fixFor(write.label, combines),
      site: write.site,
      stage: stage.id,
      rdd: reader?.rdd as number,
    };
  }
}

function fixFor(label: string, combines: boolean): string {
  if (combines) return 'Use a partitioner, or keys, that spread more evenly.';
  if (/join/i.test(label))
    return 'If one side is small, broadcast it and look keys up in a map. Otherwise split the frequent keys by adding a salt.';
  if (/group/i.test(label))
    return 'Combine before the shuffle with reduceByKey, aggregateByKey or topByKey, or split the frequent keys by adding a salt.';
  return 'Equal keys always share a partition, so add a second field to the frequent ones, or use a partitioner that spreads the keys more evenly.';
}
