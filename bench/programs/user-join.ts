// Time spent per country by paying users of 30 and over, from clicks joined with user objects.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const clicks = sc.textFile(inputs[0]).mapToPair((line) => {
  const [, user, page, millis] = line.split('\t');
  return [user, { page, millis: Number(millis) }];
});
const users = sc.textFile(inputs[1]).mapToPair((line) => {
  const [id, name, country, age, plan] = line.split('\t');
  return [id, { name, country, age: Number(age), plan }];
});
const totals = await clicks
  .join(users)
  .filter(([, [, user]]) => user.age >= 30 && user.plan !== 'free')
  .mapToPair(([, [click, user]]) => [user.country, click.millis])
  .reduceByKey((a, b) => a + b)
  .collect();
await sc.stop();

printRows(totals.sort(([a], [b]) => (a < b ? -1 : 1)));
