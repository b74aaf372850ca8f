import { isDeepStrictEqual } from 'node:util';
import type { SparkContext } from '../../engine/index.js';
import { type Hook, runProgram } from './kindling/run.js';
import { type Answer, outline } from './program.js';
import type { Case } from './recording.js';

/** Enough to keep the threads busy while the driver plans the next action. */
const AT_ONCE = 4;

/** Runs every case on Kindling, and describes each one that fails or whose answer is not Spark's. */
export async function differences(sc: SparkContext, cases: Case[], hook?: Hook): Promise<string[]> {
  const found: (string | undefined)[] = [];
  const queue = cases.entries();
  const work = async () => {
    for (const [i, { program, expected }] of queue) {
      const fault = await runProgram(sc, program, hook).then((answer) => contrast(expected, answer), String);
      found[i] = fault && `Program ${i}: ${outline(program)}\n${fault}`;
    }
  };
  await Promise.all(Array.from({ length: AT_ONCE }, work));
  return found.filter((difference) => difference !== undefined);
}

function contrast(spark: Answer, kindling: Answer): string | undefined {
  const parts = ['partitions', 'partitioned', 'result'] as const;
  const part = parts.find((name) => !isDeepStrictEqual(spark[name], kindling[name]));
  const show = (answer: Answer) => part && JSON.stringify(answer[part])?.slice(0, 600);
  return part && `  ${part} on Spark:    ${show(spark)}\n  ${part} on Kindling: ${show(kindling)}`;
}
