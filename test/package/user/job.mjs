// The context is never stopped: the process must end all the same.
import { basename } from 'node:path';
import escapeText from 'escape-string-regexp';
import { SparkContext } from 'kindling-rdd';
import ms from 'ms';
import { weigh } from './weights.cjs';

class Rank {
  constructor(millis, weight) {
    this.millis = millis;
    this.weight = weight;
  }

  compareTo(other) {
    return this.millis - other.millis;
  }
}

const nameOf = (path) => escapeText(basename(path));

async function slowest(sc, ignored) {
  return sc
    .textFile('timings.log')
    .map((line) => line.split(' '))
    .filter(([path]) => path !== ignored)
    .mapToPair(([path, time]) => [nameOf(path), ms(time)])
    .reduceByKey((a, b) => a + b)
    .mapToPair(([name, millis]) => [new Rank(millis, weigh(name)), name])
    .sortByKey(false)
    .collect();
}

const sc = new SparkContext({ master: 'local[2]' });
for (const [rank, name] of await slowest(sc, '/health'))
  console.log(name, rank.millis, rank.weight, rank instanceof Rank);
