// Sessions, with groupBy on whole clicks and a function that builds each session as a list.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

interface Click {
  at: number;
  user: string;
  page: string;
  millis: number;
}

function parse(line: string): Click {
  const [at, user, page, millis] = line.split('\t');
  return { at: +at, user, page, millis: +millis };
}

function sessionize(clicks: Click[], timeout = 1_800_000): Click[][] {
  const sessions: Click[][] = [];
  let last = Number.NEGATIVE_INFINITY;
  for (const click of [...clicks].sort((x, y) => x.at - y.at)) {
    if (click.at - last > timeout) sessions.push([]);
    sessions[sessions.length - 1].push(click);
    last = click.at;
  }
  return sessions;
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const usersBySessions = await sc
  .textFile(inputs[0])
  .map(parse)
  .groupBy((click) => click.user)
  .mapToPair(([, clicks]) => [sessionize(clicks).length, 1])
  .reduceByKey((a, b) => a + b)
  .sortByKey()
  .collect();
await sc.stop();

printRows(usersBySessions);
