import { type Operator, POSITION } from './shape.js';
import { drawSeed } from './sources.js';

const plain: Operator = { draw: () => [{}, {}] };
const counted: Operator = { draw: (dice) => [{ n: dice.pick([0, 1, 2, 3, 5, 12, 1000]), flag: dice.chance() }, {}] };
const inSequence = (operator: Operator): Operator => ({ ...operator, needs: ['sequence'] });
// A zero that is not neutral is added once for each partition, and once more.
const withZero: Operator = { draw: (_, { layout }) => [{ n: layout === 'exact' ? 1 : 0 }, {}] };
const withDepth: Operator = { draw: (dice) => [{ n: dice.between(1, 3) }, {}] };

export const ACTIONS: Record<string, Operator> = {
  collect: inSequence(plain),
  toLocalIterator: inSequence(plain),
  collectAsMap: inSequence(plain),
  first: inSequence(plain),
  take: inSequence(counted),
  takeSample: {
    needs: POSITION,
    draw: (dice) => [{ flag: dice.chance(), n: dice.pick([0, 1, 4, 7, 20, 90]), seed: drawSeed(dice) }, {}],
  },
  top: counted,
  takeOrdered: counted,
  min: plain,
  max: plain,
  count: plain,
  foreach: plain,
  foreachPartition: { needs: ['layout', 'partition count'], draw: () => [{}, {}] },
  collectPartitions: { needs: [...POSITION, 'partition count'], draw: () => [{}, {}] },
  saveAsTextFile: { needs: ['layout', 'partition count'], draw: () => [{}, {}] },
  saveAsObjectFile: plain,
  isEmpty: plain,
  reduce: plain,
  treeReduce: withDepth,
  treeAggregate: withDepth,
  fold: withZero,
  aggregate: withZero,
  lookup: { draw: (dice, { family }) => [{ keys: [dice.pick(family.keys)] }, {}] },
  countByKey: plain,
  countByValue: plain,
  reduceByKeyLocally: plain,
  countApproxDistinct: plain,
  sum: plain,
  stats: plain,
  histogram: { draw: (dice) => [{ n: dice.between(1, 7) }, {}] },
  'histogram with edges': {
    draw(dice) {
      const flag = dice.chance();
      return [{ flag, fractions: flag ? [0, 0.75, 1.5, 2.25, 3] : [0.25, 0.5, 1, 400, 2000] }, {}];
    },
  },
};
