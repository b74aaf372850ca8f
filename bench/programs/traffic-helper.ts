// Traffic, with named functions that parse a line into an object and add two of them.
import { SparkContext } from 'kindling-rdd';
import { printRows, readOrder } from '../protocol.js';

interface Total {
  up: number;
  down: number;
  firstSeen: number;
}

const SEPARATOR = '\t';

const toInteger = (text: string): number => parseInt(text, 10);

function parseLine(line: string): { time: number; device: string; up: number; down: number } {
  const parts = line.split(SEPARATOR);
  return { time: toInteger(parts[0]), device: parts[1], up: toInteger(parts[2]), down: toInteger(parts[3]) };
}

function add(a: Total, b: Total): Total {
  return { up: a.up + b.up, down: a.down + b.down, firstSeen: Math.min(a.firstSeen, b.firstSeen) };
}

const { inputs, settings } = readOrder();
const sc = new SparkContext(settings);
const heaviest = await sc
  .textFile(inputs[0])
  .map(parseLine)
  .mapToPair((entry) => [entry.device, { up: entry.up, down: entry.down, firstSeen: entry.time }])
  .reduceByKey(add)
  .takeOrdered(10, ([, a], [, b]) => b.up - a.up || b.down - a.down || b.firstSeen - a.firstSeen);
await sc.stop();

printRows(heaviest.map(([device, { up, down, firstSeen }]) => [device, up, down, firstSeen]));
