const { basename } = require('node:path');
const escapeText = require('escape-string-regexp').default;
const { SparkConf, SparkContext } = require('kindling-rdd');
const ms = require('ms');
const { weigh } = require('./weights.cjs');

class Rank {
  constructor(millis, weight) {
    this.millis = millis;
    this.weight = weight;
  }

  compareTo(other) {
    return this.millis - other.millis;
  }
}

function nameOf(path) {
  return escapeText(basename(path));
}

async function main(ignored) {
  const sc = new SparkContext(new SparkConf().setMaster('local[2]'));
  const slowest = await sc
    .textFile('timings.log')
    .map((line) => line.split(' '))
    .filter(([path]) => path !== ignored)
    .mapToPair(([path, time]) => [nameOf(path), ms(time)])
    .reduceByKey((a, b) => a + b)
    .mapToPair(([name, millis]) => [new Rank(millis, weigh(name)), name])
    .sortByKey(false)
    .collect();
  await sc.stop();
  for (const [rank, name] of slowest) console.log(name, rank.millis, rank.weight, rank instanceof Rank);
}

main('/health');
