// Ranks pages by the share of time that a reader who follows links at random spends on each.
// Usage: npx tsx jobs/examples/page-rank.ts
import { SparkContext } from 'kindling-rdd';

const ROUNDS = 20;
/** The chance that the reader follows a link instead of jumping to any page. */
const DAMPING = 0.85;

// Every page links somewhere, so no rank leaks away.
const web: [from: string, to: string][] = [
  ['home', 'docs'],
  ['home', 'blog'],
  ['blog', 'docs'],
  ['docs', 'home'],
  ['advert', 'docs'],
];

const sc = new SparkContext({ appName: 'PageRank' });
// groupByKey leaves the links partitioned by page, so the joins below never shuffle them again.
const links = sc.parallelize(web).groupByKey().cache();
const pages = await links.count();

let ranks = links.mapValues(() => 1 / pages);
for (let round = 0; round < ROUNDS; round++) {
  const received = links
    .join(ranks)
    .flatMapToPair(([, [targets, rank]]) => targets.map((target): [string, number] => [target, rank / targets.length]))
    .reduceByKey((a, b) => a + b);
  // The outer join keeps the pages that nothing links to.
  ranks = links.leftOuterJoin(received).mapValues(([, sum = 0]) => (1 - DAMPING) / pages + DAMPING * sum);
}
const ranking = await ranks.sortBy(([, rank]) => rank, false).collect();
await sc.stop();

for (const [page, rank] of ranking) console.log(`${page} ${rank.toFixed(3)}`);
