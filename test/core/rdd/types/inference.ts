/** Never run: types.test.ts gives it to the compiler. `toEqualTypeOf` also fails for `any`. */
import { HashPartitioner, RangePartitioner, type RDD, type SparkContext } from 'kindling-rdd';
import { expectTypeOf } from 'vitest';

declare const sc: SparkContext;

class TrafficKey {
  constructor(readonly up: number) {}
  compareTo(other: TrafficKey): number {
    return this.up - other.up;
  }
}

/** The type of a record, which compares more exactly than that of an RDD. */
const recordOf = <T>(_: RDD<T>) => expectTypeOf<T>();

const lines = sc.textFile('logs');
const top = await lines
  .mapToPair((line) => [line, { up: Number(line) }])
  .reduceByKey((a, b) => ({ up: a.up + b.up }))
  .filter(([, total]) => total.up >= 1)
  .mapToPair(([device, total]) => [new TrafficKey(total.up), device])
  .sortByKey(false)
  .take(10);
expectTypeOf(top).toEqualTypeOf<[TrafficKey, string][]>();

const counts = lines.mapToPair((word) => [word, 1]).reduceByKey((a, b) => a + b);
const names = sc.parallelize([['a', 'Ann']]);
const flags = sc.parallelize([['a', true]]);
const numbers = sc.parallelize([1, 2]);
recordOf(counts).toEqualTypeOf<[string, number]>();
expectTypeOf(await counts.top(1, ([word]) => word.toLowerCase())).toEqualTypeOf<[string, number][]>();
expectTypeOf(await counts.max((a, b) => a[1] - b[1])).toEqualTypeOf<[string, number]>();
recordOf(counts.sortByKey((word) => word.length)).toEqualTypeOf<[string, number]>();
// @ts-expect-error A comparator gives a number.
counts.min((a, b) => a[1] > b[1]);
recordOf(names).toEqualTypeOf<[string, string]>();
recordOf(flags.mapValues((flag) => !flag)).toEqualTypeOf<[string, boolean]>();
recordOf(flags.reduceByKey((a, b) => a || b)).toEqualTypeOf<[string, boolean]>();
recordOf(lines.mapToPair((line) => [line, true]).reduceByKey((a, b) => a !== b)).toEqualTypeOf<[string, boolean]>();
recordOf(sc.parallelize(new Map([[1, 'a']]))).toEqualTypeOf<[number, string]>();
recordOf(sc.parallelize([[1, 2, 3]])).toEqualTypeOf<number[]>();
recordOf(sc.objectFile('saved')).toEqualTypeOf<unknown>();
recordOf(lines.map(Number)).toEqualTypeOf<number>();
recordOf(lines.map(parseInt)).toEqualTypeOf<number>();
recordOf(lines.flatMapToPair((line) => line.split(' ').map((word) => [word, 1]))).toEqualTypeOf<[string, number]>();
recordOf(lines.map((line) => line.at(0)).filter((first) => first !== undefined)).toEqualTypeOf<string>();
recordOf(lines.mapPartitions(async (all) => [[...all].length])).toEqualTypeOf<number>();
recordOf(lines.keyBy((line) => line.length).groupByKey()).toEqualTypeOf<[number, string[]]>();
recordOf(lines.zipWithIndex().sortBy(([, index]) => index)).toEqualTypeOf<[string, number]>();
recordOf(lines.union(numbers)).toEqualTypeOf<string | number>();
recordOf(sc.union(lines, lines, sc.emptyRDD())).toEqualTypeOf<string>();
recordOf(lines.zipPartitions(numbers, (a, b) => [[...a].length + [...b][0]])).toEqualTypeOf<number>();

// Tuples within pairs, as in counting distinct visitors and in taking a mean.
const visits = lines.mapToPair((line) => [[line, line.length], 1]).reduceByKey((a, b) => a + b);
recordOf(visits.mapToPair(([[site], n]) => [site, n])).toEqualTypeOf<[string, number]>();
recordOf(lines.keyBy((line) => [line, 1]).keys()).toEqualTypeOf<[string, number]>();
recordOf(lines.groupBy((line) => [line, 1]).keys()).toEqualTypeOf<[string, number]>();
recordOf(lines.flatMapToPair((line) => [[[line, 1], 1]]).keys()).toEqualTypeOf<[string, number]>();
const totals = counts.mapValues((n) => [n, 1]).reduceByKey(([a, x], [b, y]) => [a + b, x + y]);
recordOf(totals.mapValues(([sum, n]) => sum / n)).toEqualTypeOf<[string, number]>();
recordOf(lines.mapToPair((line) => [0, [line]]).reduceByKey((a, b) => a.concat(b))).toEqualTypeOf<[number, string[]]>();

recordOf(counts.join(names)).toEqualTypeOf<[string, [number, string]]>();
recordOf(counts.leftOuterJoin(names, 2)).toEqualTypeOf<[string, [number, string | undefined]]>();
recordOf(counts.rightOuterJoin(names)).toEqualTypeOf<[string, [number | undefined, string]]>();
recordOf(counts.fullOuterJoin(names)).toEqualTypeOf<[string, [number | undefined, string | undefined]]>();
recordOf(counts.cogroup(names)).toEqualTypeOf<[string, [number[], string[]]]>();
recordOf(counts.cogroup(names, counts, 4)).toEqualTypeOf<[string, [number[], string[], number[]]]>();
recordOf(counts.cogroup(names, new HashPartitioner(2))).toEqualTypeOf<[string, [number[], string[]]]>();
recordOf(counts.partitionBy(new RangePartitioner(2, counts))).toEqualTypeOf<[string, number]>();
recordOf(counts.subtractByKey(names).sortByKey((a, b) => a.localeCompare(b))).toEqualTypeOf<[string, number]>();

recordOf(counts.foldByKey(0, Math.max)).toEqualTypeOf<[string, number]>();
recordOf(
  counts
    .aggregateByKey(
      [0, 0],
      ([sum, n], v) => [sum + v, n + 1],
      (a, b) => [a[0] + b[0], a[1] + b[1]],
    )
    .values(),
).toExtend<number[]>();
recordOf(
  counts.aggregateByKey(
    { sum: 0 },
    (a, v) => ({ sum: a.sum + v }),
    (a, b) => ({ sum: a.sum + b.sum }),
  ),
).toEqualTypeOf<[string, { sum: number }]>();
recordOf(
  counts.aggregateByKey(
    [],
    (list, v) => [...list, v],
    (a, b) => a.concat(b),
  ),
).toEqualTypeOf<[string, number[]]>();
recordOf(
  counts.aggregateByKey(
    [] as string[],
    (list, v) => [...list, String(v)],
    (a, b) => a.concat(b),
  ),
).toEqualTypeOf<[string, string[]]>();
recordOf(
  counts.aggregateByKey(
    [],
    (list: string[], v) => [...list, String(v)],
    (a, b) => a.concat(b),
  ),
).toEqualTypeOf<[string, string[]]>();
recordOf(
  counts.aggregateByKey(
    new Set<number>(),
    (set, v) => set.add(v),
    (a, b) => new Set([...a, ...b]),
  ),
).toEqualTypeOf<[string, Set<number>]>();
recordOf(
  counts.combineByKey(
    (v) => [v],
    (list, v) => [...list, v],
    (a, b) => a.concat(b),
  ),
).toEqualTypeOf<[string, number[]]>();
recordOf(
  counts.combineByKey(
    (v) => ({ sum: v }),
    (a, v) => ({ sum: a.sum + v }),
    (a, b) => ({ sum: a.sum + b.sum }),
  ),
).toEqualTypeOf<[string, { sum: number }]>();
expectTypeOf(
  await lines.aggregate(
    [],
    (list, line) => [...list, line],
    (a, b) => a.concat(b),
  ),
).toEqualTypeOf<string[]>();
expectTypeOf(
  await lines.treeAggregate(
    [],
    (list, line) => [...list, line],
    (a, b) => a.concat(b),
  ),
).toEqualTypeOf<string[]>();
expectTypeOf(
  await lines.aggregate(
    false,
    (any, line) => any || line === '',
    (a, b) => a || b,
  ),
).toEqualTypeOf<boolean>();

expectTypeOf(await counts.collectAsMap()).toEqualTypeOf<Map<string, number>>();
expectTypeOf(await names.countByKey()).toEqualTypeOf<Map<string, number>>();
expectTypeOf(await names.lookup('a')).toEqualTypeOf<string[]>();
expectTypeOf(await numbers.histogram(2)).toEqualTypeOf<[edges: number[], counts: number[]]>();
expectTypeOf(await numbers.histogram([0, 1])).toEqualTypeOf<number[]>();
expectTypeOf(sc.broadcast({ limit: 1 }).value).toEqualTypeOf<{ limit: number }>();
expectTypeOf(sc.accumulator(0).value).toEqualTypeOf<number>();

// @ts-expect-error Strings are not pairs.
lines.reduceByKey((a: never) => a);
// @ts-expect-error Nor are arrays of any length.
lines.map((line) => line.split(' ')).groupByKey();
// @ts-expect-error Strings have no sum.
lines.sum();
// @ts-expect-error A pair has two parts.
lines.mapToPair((line) => [line, 1, 2]);
// @ts-expect-error A reduction keeps the type of the values.
counts.reduceByKey((a, b) => `${a}${b}`);
// @ts-expect-error Keys of different types never meet.
counts.join(numbers.keyBy(Number));
// @ts-expect-error A function gets no index.
lines.map((line: string, index: number) => line + index);
// @ts-expect-error The key is a string.
counts.lookup(1);
