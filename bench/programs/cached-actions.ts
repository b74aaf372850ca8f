// Eight questions about clicks that are parsed once and cached as objects.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const clicks = sc
  .textFile(inputs[0])
  .map((line) => {
    const [time, user, page, millis] = line.split('\t');
    return { user, page, time: Number(time), millis: Number(millis) };
  })
  .cache();

const total = await clicks.count();
const long = await clicks.filter((click) => click.millis > 30_000).count();
const millis = await clicks.map((click) => click.millis).sum();
const latest = await clicks.map((click) => click.time).max();
const users = await clicks
  .map((click) => click.user)
  .distinct()
  .count();
const topPages = await clicks
  .mapToPair((click) => [click.page, 1])
  .reduceByKey((a, b) => a + b)
  .sortBy(([page, count]) => [-count, page])
  .take(5);
const topUsers = await clicks
  .mapToPair((click) => [click.user, click.millis])
  .reduceByKey((a, b) => a + b)
  .sortBy(([user, sum]) => [-sum, user])
  .take(5);
const shopByHour = await clicks
  .filter((click) => click.page.startsWith('/shop/'))
  .map((click) => Math.floor(click.time / 3_600_000) % 24)
  .countByValue();
await sc.stop();

printRows([[total], [long], [millis], [latest], [users], ...topPages, ...topUsers]);
printRows([...shopByHour].sort(([a], [b]) => a - b));
