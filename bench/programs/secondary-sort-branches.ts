// The secondary sort, as a Java programmer writes it: a class that compares in branches, and prints itself.
import { SparkContext } from 'kindling-rdd';
import { readOrder } from '../protocol.js';

class Reading {
  station: number;
  value: number;

  constructor(line: string) {
    const parts = line.split(' ');
    this.station = parseInt(parts[0], 10);
    this.value = parseInt(parts[1], 10);
  }

  compareTo(that: Reading): number {
    if (this.station !== that.station) return this.station < that.station ? -1 : 1;
    if (this.value > that.value) return -1;
    if (this.value < that.value) return 1;
    return 0;
  }

  toString(): string {
    return `${this.station} ${this.value}`;
  }
}

const { inputs, output, settings } = readOrder();
const sc = new SparkContext(settings);
const readings = sc.textFile(inputs[0]).map((line) => new Reading(line));
const sorted = readings.sortBy((reading) => reading);
await sorted.map((reading) => reading.toString()).saveAsTextFile(output);
await sc.stop();
