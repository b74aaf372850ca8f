import { inspect } from 'node:util';
import { RDD, SparkContext } from 'kindling-rdd';
import { DataFrame, SparkSession } from 'kindling-rdd/sql';
import { printable } from '../output/printable.js';

function describeRdd(rdd: RDD<unknown>): string {
  try {
    const count = rdd.getNumPartitions();
    return `RDD ${rdd} with ${count} partition${count === 1 ? '' : 's'}`;
  } catch {
    // Its files are missing so far, which is for an action to report.
    return `RDD ${rdd}`;
  }
}

function printAs<T>(type: { prototype: T }, describe: (value: T) => string): void {
  if (inspect.custom in (type.prototype as object)) return;
  Object.defineProperty(type.prototype, inspect.custom, {
    value(this: T) {
      return describe(this);
    },
  });
}

/** Makes these print as a line that says what they are, inside an array too. */
export function printBriefly(): void {
  printAs(RDD, describeRdd);
  printAs(SparkContext, (sc) => `SparkContext on ${sc.master}${sc.isStopped ? ', stopped' : ''}`);
  printAs(SparkSession, (spark) => `SparkSession on ${spark.sparkContext.master}`);
  printAs(DataFrame, () => 'DataFrame, which .show() prints');
}

/** A text of several lines, such as a plan, is shown as those lines. */
export function shown(value: unknown, colors: boolean): string {
  if (typeof value !== 'string' || !value.trimEnd().includes('\n')) return inspect(value, { colors, depth: 4 });
  return value.trimEnd().replace(/[^\n\t]+/g, printable);
}

/**
 * Code that is broken off while it prints leaves the stream waiting for the end of that write, and holding back all
 * later ones. Node has no public way to tell it. A terminal is written to at once, so no other write can be under way.
 */
export function finishBrokenWrite(stream: NodeJS.WriteStream): void {
  const state = Reflect.get(stream, '_writableState') as { writing?: boolean; onwrite?(): void } | undefined;
  if (stream.isTTY && state?.writing) state.onwrite?.();
}
