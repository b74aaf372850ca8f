// Prints the five sites with the most page views (PV), and the five with the most unique visitors (UV).
// A line holds an IP, a province, a date, a time, a user, a site and an action, between tabs.
// Usage: npx tsx jobs/examples/pv-uv.ts [FILE]
import { type RDD, SparkContext } from 'kindling-rdd';

const path = process.argv[2] ?? new URL('../../data/samples/site-visits.log', import.meta.url).href;

function topSites(visits: RDD<{ ip: string; site: string }>): Promise<[string, number][]> {
  return visits
    .mapToPair(({ site }) => [site, 1])
    .reduceByKey((a, b) => a + b)
    .sortBy(([site, count]) => [-count, site])
    .take(5);
}

const sc = new SparkContext({ appName: 'pv-uv' });
const visits = sc
  .textFile(path)
  .map((line) => {
    const fields = line.split('\t');
    return { ip: fields[0], site: fields[5] };
  })
  .cache(); // Two actions follow, and only the first has to read the file.
const pv = await topSites(visits);
const uv = await topSites(visits.distinct());
await sc.stop();

console.log('PV');
for (const [site, count] of pv) console.log(`(${site},${count})`);
console.log('\nUV');
for (const [site, count] of uv) console.log(`(${site},${count})`);
