// PageRank, with objects for edges and pages, a partitioner of its own, and a loop that hands out the shares.
import { HashPartitioner, SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

interface Page {
  outlinks: string[];
  degree: number;
}

const DAMPING = 0.85;

function shares(page: Page, rank: number): [string, number][] {
  const result: [string, number][] = [];
  for (const link of page.outlinks) result.push([link, rank / page.degree]);
  return result;
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const partitioner = new HashPartitioner(4);
const edges = sc
  .textFile(inputs[0])
  .map((line) => line.split('\t'))
  .map((fields) => ({ from: fields[0], to: fields[1] }));
const pages = edges
  .groupBy((edge) => edge.from, partitioner)
  .mapValues((out): Page => ({ outlinks: out.map((edge) => edge.to), degree: out.length }))
  .persist();

let ranks = pages.mapValues(() => 1.0);
for (let i = 1; i <= 10; i++) {
  const contributions = pages.join(ranks).flatMap(([, [page, rank]]) => shares(page, rank));
  ranks = contributions.foldByKey(0, (x, y) => x + y, partitioner).mapValues((x) => 1 - DAMPING + DAMPING * x);
}
const best = await ranks.top(20, (a, b) => a[1] - b[1]);
await sc.stop();

printRows(best.map(([page, rank]) => [page, rank.toFixed(4)]));
