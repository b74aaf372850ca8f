// How many users had one session, two, and so on. A pause of over half an hour starts a new one.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

const PAUSE = 30 * 60 * 1000;

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const usersBySessions = await sc
  .textFile(inputs[0])
  .mapToPair((line) => {
    const [time, user, page] = line.split('\t');
    return [user, { time: Number(time), page }];
  })
  .groupByKey()
  .mapValues((clicks) => {
    clicks.sort((a, b) => a.time - b.time);
    let sessions = 1;
    for (let i = 1; i < clicks.length; i++) if (clicks[i].time - clicks[i - 1].time > PAUSE) sessions++;
    return sessions;
  })
  .values()
  .countByValue();
await sc.stop();

printRows([...usersBySessions].sort(([a], [b]) => a - b));
