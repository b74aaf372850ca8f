// The users of each page, from parsed objects, with combineByKey and a union that copies.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

function parseClick(line: string) {
  const f = line.split('\t');
  return { time: +f[0], user: f[1], page: f[2], millis: +f[3] };
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const visitors = await sc
  .textFile(inputs[0])
  .map(parseClick)
  .keyBy((click) => click.page)
  .combineByKey(
    (click) => new Set([click.user]),
    (seen, click) => {
      seen.add(click.user);
      return seen;
    },
    (left, right) => new Set([...left, ...right]),
  )
  .mapToPair(([page, seen]) => [page, seen.size])
  .sortByKey()
  .collect();
await sc.stop();

printRows(visitors);
