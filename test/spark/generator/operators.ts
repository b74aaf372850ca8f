import type { Other, Partitioning } from '../program.js';
import type { Dice } from './dice.js';
import { type Need, type Operator, POSITION, type Shape } from './shape.js';
import { drawPartitioning, drawSeed, drawSource, FAMILIES, MOST_PARTITIONS } from './sources.js';

type Drawn = NonNullable<ReturnType<Operator['draw']>>;

const ANY_KIND: Partitioning['kind'][] = ['count', 'hash', 'custom'];

const drawCount = (dice: Dice) => dice.between(1, MOST_PARTITIONS);

const keepsKeys = (growth = 1): Operator => ({
  draw: (dice, { records }) => [{ n: dice.between(2, 5) }, { records: records * growth }],
});

/** Equal keys that came in no defined order leave no order at all once they are replaced. */
const withoutKeyOrder = ({ order }: Shape) => (order === 'total' ? order : 'none');

const replacesKeys = (growth = 1, needs?: Need[]): Operator => ({
  needs,
  draw(dice, input) {
    const family = dice.pick(FAMILIES);
    return [{ keys: family.keys }, { family, order: withoutKeyOrder(input), records: input.records * growth }];
  },
});

/** With no partitioning given, a shuffle takes its partitioner or its count from its inputs. */
function shuffle(dice: Dice, input: Shape, records: number, kinds = ANY_KIND): Drawn {
  const by = kinds.length > 0 && dice.chance(0.6) ? drawPartitioning(dice, kinds) : undefined;
  const layout = by || input.layout === 'exact' ? 'exact' : 'loose';
  return [{ by }, { layout, order: 'none', records, partitions: by?.partitions ?? input.partitions }];
}

const onePerKey: Operator = {
  draw: (dice, input) => shuffle(dice, input, Math.min(input.records, input.family.keys.length)),
};

function drawOther(dice: Dice, input: Shape): Other {
  if (input.records <= 40 && dice.chance(0.25)) return 'self';
  return dice.chance(0.06) ? 'empty' : drawSource(dice, input.family, dice.pick([0, 3, 8, 12, 20]));
}

function sizeOf(other: Other, input: Shape): { records: number; partitions: number } {
  if (typeof other === 'string') return other === 'self' ? input : { records: 0, partitions: 0 };
  return { records: other.records.length, partitions: other.partitionBy?.partitions ?? other.partitions };
}

const meetsOthers = (most: number, size: (left: number, right: number) => number, kinds = ANY_KIND): Operator => ({
  draw(dice, input) {
    const others = Array.from({ length: dice.between(1, most) }, () => drawOther(dice, input));
    const sizes = others.map((other) => sizeOf(other, input));
    const partitions = Math.max(input.partitions, ...sizes.map((other) => other.partitions));
    const records = size(
      input.records,
      sizes.reduce((sum, other) => sum + other.records, 0),
    );
    const [step, change] = shuffle(dice, { ...input, partitions }, records, kinds);
    return [{ ...step, others }, change];
  },
});

const join = meetsOthers(1, (left, right) => left * right + left + right);

/** These two stay in their input's partitions when the count they are given happens to match. */
const mayStayPut = (operator: Operator): Operator => ({
  draw(dice, input) {
    const drawn = operator.draw(dice, input);
    return drawn && input.layout !== 'exact' ? [drawn[0], { ...drawn[1], layout: 'loose' }] : drawn;
  },
});

/** Spark's range bounds are defined only when its sample of each input partition is the whole partition. */
function sorted(input: Shape, partitions: number): Partial<Shape> {
  const sampledWhole = partitions === 1 || input.records <= Math.ceil((60 * partitions) / input.partitions);
  return { layout: sampledWhole ? 'padded' : 'loose', order: input.order === 'total' ? 'total' : 'keys', partitions };
}

function drawFractions(dice: Dice, input: Shape): Drawn {
  const { keys } = input.family;
  const flag = dice.chance();
  const fractions = keys.map(() => dice.pick(flag ? [0.3, 1, 1.7] : [0.2, 0.5, 0.8, 1]));
  return [{ flag, keys, fractions, seed: drawSeed(dice) }, { records: input.records * (flag ? 20 : 1) }];
}

/** A bound on a sample with replacement is generous enough that no seed in use passes it. */
export const OPERATORS: Record<string, Operator> = {
  map: replacesKeys(),
  mapToPair: replacesKeys(),
  flatMap: replacesKeys(2),
  flatMapToPair: replacesKeys(2),
  keyBy: replacesKeys(),
  keys: replacesKeys(),
  values: replacesKeys(),
  mapToDouble: replacesKeys(),
  flatMapToDouble: replacesKeys(2),
  mapPartitionsToDouble: replacesKeys(),
  broadcast: replacesKeys(),
  pipe: replacesKeys(),
  filter: keepsKeys(),
  mapValues: keepsKeys(),
  flatMapValues: keepsKeys(2),
  persist: { draw: (dice) => [{ n: dice.between(0, 2) }, { cached: true }] },
  filterByRange: {
    draw(dice, { family, layout }) {
      if (!family.sortable) return undefined;
      // After a sort Spark also drops the partitions that lie outside the range.
      const keys = [dice.pick(family.keys), dice.pick(family.keys)];
      return [{ keys }, { layout: layout === 'exact' ? layout : 'loose' }];
    },
  },

  // Sorts each partition. The generator also puts it before an operator that needs an order.
  mapPartitions: { needs: ['layout'], draw: (dice) => [{ flag: dice.chance(0.7) }, { order: 'total' }] },
  mapPartitionsWithIndex: { needs: ['layout'], draw: (dice) => [{ flag: dice.chance() }, {}] },
  mapPartitionsToPair: replacesKeys(1, POSITION),
  glom: {
    needs: ['layout', 'partition count'],
    draw: (_, { family, partitions }) => [{ keys: family.keys }, { order: 'total', records: partitions }],
  },
  zipWithIndex: { needs: ['sequence'], draw: () => [{}, {}] },
  zipWithUniqueId: { needs: [...POSITION, 'partition count'], draw: () => [{}, {}] },
  zip: { needs: ['sequence'], draw: () => [{}, {}] },
  zipPartitions: {
    needs: ['layout', 'partition count'],
    draw: (dice, input) => [{ others: [drawSource(dice, input.family, 10)] }, { order: withoutKeyOrder(input) }],
  },

  sample: {
    needs: POSITION,
    draw(dice, { records }) {
      const flag = dice.chance();
      const fraction = dice.pick([0.15, 0.4, 0.41, 0.75, 1, flag ? 2.5 : 0]);
      return [{ flag, fractions: [fraction], seed: drawSeed(dice) }, { records: records * (flag ? 20 : 1) }];
    },
  },
  sampleByKey: { needs: POSITION, draw: drawFractions },
  sampleByKeyExact: { needs: POSITION, draw: drawFractions },
  randomSplit: {
    needs: POSITION,
    draw: (dice) => [{ fractions: [3, dice.pick([0.5, 2, 6]), 4], n: dice.between(0, 2), seed: drawSeed(dice) }, {}],
  },

  coalesce: {
    draw(dice, input) {
      const layout = input.layout === 'exact' && !input.cached ? 'exact' : 'loose';
      const order = input.cached ? 'none' : withoutKeyOrder(input);
      return [{ n: drawCount(dice) }, { layout, order }];
    },
  },
  repartition: {
    needs: POSITION,
    draw(dice) {
      const n = drawCount(dice);
      return [
        { n, flag: dice.chance() },
        { layout: 'exact', order: 'none', partitions: n },
      ];
    },
  },
  partitionBy: {
    draw(dice) {
      const by = drawPartitioning(dice, ['hash', 'custom']);
      return [{ by }, { layout: 'exact', order: 'none', partitions: by.partitions }];
    },
  },
  repartitionAndSortWithinPartitions: {
    draw(dice, input) {
      const by = drawPartitioning(dice, ['hash', 'custom']);
      const flag = !input.family.sortable || dice.chance(0.3);
      return [
        { by, flag },
        { ...sorted(input, by.partitions), layout: 'exact' },
      ];
    },
  },
  sortByKey: {
    draw(dice, input) {
      const n = input.layout !== 'exact' || dice.chance(0.7) ? drawCount(dice) : undefined;
      // With as many ranges as input partitions, Spark samples 60 records from each.
      const change = n ? sorted(input, n) : { ...sorted({ ...input, partitions: 2 }, 2), partitions: input.partitions };
      const op = input.family.sortable && dice.chance(0.75) ? {} : { op: 'sortByKey with a comparator' };
      return [{ ...op, n, flag: dice.chance() }, change];
    },
  },
  sortBy: {
    needs: ['sequence'],
    draw(dice, input) {
      const n = drawCount(dice);
      return [{ n, flag: dice.chance() }, sorted(input, n)];
    },
  },

  distinct: mayStayPut({ draw: (dice, input) => shuffle(dice, input, input.records, ['count']) }),
  groupBy: {
    draw(dice, input) {
      // With no count, Spark places the new keys with its input's partitioner, and ranges suit only keys of their kind.
      const family = input.layout === 'exact' ? dice.pick(FAMILIES) : input.family;
      const [step, change] = shuffle(dice, input, Math.min(input.records, family.keys.length), ['count']);
      return [
        { ...step, keys: family.keys },
        { ...change, family },
      ];
    },
  },
  groupByKey: onePerKey,
  reduceByKey: onePerKey,
  foldByKey: onePerKey,
  aggregateByKey: onePerKey,
  combineByKey: onePerKey,
  countApproxDistinctByKey: onePerKey,

  union: {
    draw(dice, input) {
      const others = Array.from({ length: dice.pick([1, 1, 2]) }, () => drawOther(dice, input));
      const sizes = [input, ...others.map((other) => sizeOf(other, input))];
      const shuffled = others.some((other) => typeof other !== 'string' && other.partitionBy);
      const change: Partial<Shape> = {
        layout: input.layout === 'exact' ? 'exact' : 'loose',
        order: shuffled || input.layout !== 'exact' ? 'none' : withoutKeyOrder(input),
        records: sizes.reduce((sum, size) => sum + size.records, 0),
        partitions: sizes.reduce((sum, size) => sum + size.partitions, 0),
      };
      return [{ others }, change];
    },
  },
  cartesian: {
    draw(dice, input) {
      const { records } = drawSource(dice, input.family, dice.between(0, 4));
      const partitions = dice.between(1, 3);
      const change: Partial<Shape> = {
        layout: input.layout === 'exact' ? 'exact' : 'loose',
        order: input.layout === 'exact' ? withoutKeyOrder(input) : 'none',
        records: input.records * records.length,
        partitions: input.partitions * partitions,
      };
      return [{ others: [{ records, partitions }] }, change];
    },
  },
  intersection: meetsOthers(1, (left) => left, []),
  subtract: mayStayPut(meetsOthers(1, (left) => left)),
  subtractByKey: meetsOthers(1, (left) => left),
  join,
  leftOuterJoin: join,
  rightOuterJoin: join,
  fullOuterJoin: join,
  cogroup: meetsOthers(3, (left, right) => left + right),
  groupWith: meetsOthers(3, (left, right) => left + right, []),
};
