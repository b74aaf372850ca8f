import type { SparkContext } from '../../../engine/index.js';
import { comparable } from '../comparable.js';
import type { Answer, Program } from '../program.js';
import { runAction } from './actions.js';
import { combine } from './combine.js';
import { load, type Pairs } from './inputs.js';
import { transform } from './steps.js';

/**
 * Called on the source (position 0) and on the RDD that each step makes. What it returns takes that RDD's place, and
 * must keep its records, layout and partitioner, as `mapPartitions(f, true)` does.
 */
export type Hook = (rdd: Pairs, position: number) => Pairs;

/** Runs a program on Kindling. The answer is ready to be compared with Spark's by deep equality. */
export async function runProgram(sc: SparkContext, program: Program, hook: Hook = (rdd) => rdd): Promise<Answer> {
  let rdd = hook(load(sc, program.source), 0);
  for (const [i, step] of program.steps.entries()) {
    rdd = hook(step.others ? combine(sc, rdd, step) : transform(sc, rdd, step), i + 1);
  }
  const result = await runAction(sc, rdd, program.action);
  const partitions = await rdd.glom().collect();
  return comparable({ result, partitions, partitioned: rdd.partitioner() !== undefined }, program.defined);
}
