import { basename } from 'node:path';
import { SparkContext } from 'kindling-rdd';
import triple, { Multiple } from './triple.js';

const sc = new SparkContext();
console.log(sc.appName, sc.master, basename(process.argv[1]), ...process.argv.slice(2));
const multiples = await sc.range(0, 3).map(triple).collect();
await sc.stop();
console.log(...multiples.map(({ value }) => value), multiples[0] instanceof Multiple);
process.exitCode = 3;
