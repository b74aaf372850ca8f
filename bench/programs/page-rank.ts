// Ten rounds of PageRank over cached links, as in the RDD paper.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const links = sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const [page, target] = line.split('\t');
    return [page, target];
  })
  .groupByKey()
  .cache();

let ranks = links.mapValues(() => 1);
for (let round = 0; round < 10; round++) {
  ranks = links
    .join(ranks)
    .values()
    .flatMapToPair(([targets, rank]) => targets.map((target) => [target, rank / targets.length]))
    .reduceByKey((a, b) => a + b)
    .mapValues((sum) => 0.15 + 0.85 * sum);
}
const best = await ranks.sortBy(([, rank]) => rank, false).take(20);
await sc.stop();

printRows(best.map(([page, rank]) => [page, rank.toFixed(4)]));
