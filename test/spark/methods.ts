import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { findSpark, installSpark } from '../../bench/peers/spark-home.js';

const FILE = new URL('recorded/methods.json', import.meta.url);

/** The names of the public instance methods of Spark's Java API, under the Kindling class that stands for them. */
export interface Methods {
  rdd: string[];
  sc: string[];
}

export function recordedMethods(): Methods {
  return JSON.parse(readFileSync(FILE, 'utf8'));
}

export function recordMethods(): void {
  const methods: Methods = {
    rdd: methodsOf('JavaRDDLike', 'JavaRDD', 'JavaPairRDD', 'JavaDoubleRDD'),
    sc: methodsOf('JavaSparkContext'),
  };
  writeFileSync(FILE, `${JSON.stringify(methods, null, 1)}\n`);
}

function methodsOf(...classes: string[]): string[] {
  const { jars } = findSpark() ?? installSpark();
  const qualified = classes.map((name) => `org.apache.spark.api.java.${name}`);
  const listing = execFileSync('javap', ['-public', '-cp', join(jars, '*'), ...qualified], { encoding: 'utf8' });
  // Constructors have dots in their names, and what Scala's compiler adds has dollar signs.
  const names = Array.from(listing.matchAll(/^ {2}public (?!static ).* (\w+)\(/gm), ([, name]) => name);
  return [...new Set(names)].sort();
}
