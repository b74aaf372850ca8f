// Prints the three highest scores of each group. A line holds a group and a score, with a tab between.
// Usage: npx tsx jobs/examples/top-n.ts [FILE]
import { SparkContext } from 'kindling-rdd';

const path = process.argv[2] ?? new URL('../../data/samples/scores.txt', import.meta.url).href;

const sc = new SparkContext({ appName: 'top n' });
const groups = await sc
  .textFile(path)
  .mapToPair((line) => {
    const [group, score] = line.split('\t');
    return [group, Number(score)];
  })
  // This holds a whole group in memory. For large ones, topByKey(3) does both steps and keeps only three scores.
  .groupByKey()
  .mapValues((scores) => scores.sort((a, b) => b - a).slice(0, 3))
  .sortByKey()
  .collect();
await sc.stop();

for (const [group, scores] of groups) console.log(`${group} : ${scores.join(' ')}`);
