// Many small actions on a cached RDD, each with a new closure. Only the actions are timed.
import { SparkContext } from 'kindling-rdd';
import { printFigure, printRows, readOrder } from '../protocol.js';

const { threads, repeats, settings } = readOrder();
const sc = new SparkContext(settings);
const numbers = sc.range(1, 10_001, 1, threads).cache();
await numbers.count();

const start = performance.now();
const multiples: [divisor: number, count: number][] = [];
for (let divisor = 1; divisor <= repeats; divisor++) {
  multiples.push([divisor, await numbers.filter((n) => n % divisor === 0).count()]);
}
printFigure('job', (performance.now() - start) / 1000);
await sc.stop();

printRows(multiples);
