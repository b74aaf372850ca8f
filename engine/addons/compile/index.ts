import type { AddOn } from '../../core/rdd/add-ons.js';
import { flag, size } from '../../core/rdd/context/settings.js';
import type { Operator, Stage } from '../../core/scheduler/stage.js';
import type { Split } from '../../io/splits.js';
import { describeBytes } from '../../values/describe.js';
import { compileTask, sizeOf } from './wrapper.js';

export const compile: AddOn = {
  keys: ['kindling.compile', 'kindling.compile.minSize'],
  wrapTask: compileTask,
  configure(conf) {
    const compileFrom = flag(conf, 'kindling.compile', true)
      ? (size(conf, 'kindling.compile.minSize', 0) ?? 2 ** 20)
      : Number.POSITIVE_INFINITY;
    return (engine) => {
      engine.taskSettings.compileFrom = compileFrom;
      engine.forecast = (operator, stage, isTraced) => forecast(operator, stage, isTraced, compileFrom);
    };
  },
};

/** The rule of wrapper.ts, as far as it can be told before any line has been seen. */
function forecast({ work, inputs }: Operator, stage: Stage, isTraced: boolean, compileFrom: number) {
  if (work.kind !== 'steps') return undefined;
  const not = (reason: string) => ({ offered: false, reason });
  const input = stage.operators[inputs[0]];
  if (!isTraced && compileFrom === Number.POSITIVE_INFINITY) return not('kindling.compile is false');
  if (input.work.kind !== 'source' || input.work.format !== 'text')
    return not('only steps straight after a textFile are compiled');
  if (isTraced) return not('the job is traced');
  const partitions = (input.source?.().partitions ?? []) as Split[][];
  const large = partitions.filter((splits) => sizeOf(splits) >= compileFrom).length;
  if (large === 0) return not(`the splits are under kindling.compile.minSize, ${describeBytes(compileFrom)}`);
  const where = large < input.numPartitions ? ` in ${large} of ${input.numPartitions} partitions` : '';
  return { offered: true, reason: `one loop over the bytes${where}, as far as the functions and the lines allow` };
}
