// Lists everything that each package needs, directly or through others.
// Usage: npx tsx jobs/examples/transitive-closure.ts
import { SparkContext } from 'kindling-rdd';

const dependencies: [from: string, to: string][] = [
  ['app', 'server'],
  ['server', 'router'],
  ['router', 'parser'],
  ['parser', 'lexer'],
  ['lexer', 'parser'],
  ['tests', 'router'],
];

const sc = new SparkContext({ appName: 'transitive closure' });
const edges = sc.parallelize(dependencies).cache();

// Only paths found in the last round can lead anywhere new. Dropping the known ones also ends the walk round a cycle.
let known = edges;
let newest = edges;
while (!(await newest.isEmpty())) {
  newest = newest
    .mapToPair(([from, via]) => [via, from])
    .join(edges, sc.defaultParallelism)
    .values()
    .distinct()
    .subtract(known)
    .cache();
  known = known.union(newest);
}
const needs = await known.groupByKey().sortByKey().collect();
await sc.stop();

for (const [name, needed] of needs) console.log(`${name}: ${needed.toSorted().join(' ')}`);
