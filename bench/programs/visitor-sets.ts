// How many users saw each page, by gathering each page's users in a Set.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const visitors = await sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const [, user, page] = line.split('\t');
    return [page, user];
  })
  .aggregateByKey(
    new Set<string>(),
    (users, user) => users.add(user),
    (a, b) => {
      for (const user of b) a.add(user);
      return a;
    },
  )
  .mapValues((users) => users.size)
  .collect();
await sc.stop();

printRows(visitors.sort(([a], [b]) => (a < b ? -1 : 1)));
