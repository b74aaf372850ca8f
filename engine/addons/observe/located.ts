import type { Task } from '../../core/executor/task.js';
import { inputsOf, type Stage } from '../../core/scheduler/stage.js';

/** One partition of one operator that a task worked on. */
export interface Located {
  operator: number;
  partition: number;
  /** The part that gave its records. One that only passes records on, as a union does, shares that of its input. */
  part: number;
  /** The place in the list of the one that reads it. */
  reader: number | undefined;
  /** How many readers lie between it and the task's output. */
  depth: number;
}

/** Finds a task's lineage in its stage, by the walk that made them. Each comes before its inputs. */
export function locate({ operators, sink }: Stage, task: Task, deepest = Number.POSITIVE_INFINITY): Located[] {
  const found: Located[] = [{ operator: 0, partition: task.partition, part: 0, reader: undefined, depth: 0 }];
  if (sink.kind === 'shuffle' && sink.bounds !== undefined && task.bounds !== undefined) {
    found.push({ operator: sink.bounds, partition: 0, part: task.bounds, reader: undefined, depth: 0 });
  }
  for (const [reader, { operator, partition, part, depth }] of found.entries()) {
    if (depth === deepest) break;
    const inputs = inputsOf(operators, [operator, partition]);
    const lineage = operators[operator].work === task.lineage[part].work ? task.lineage[part].inputs : [part];
    for (const [i, input] of lineage.entries()) {
      found.push({ operator: inputs[i][0], partition: inputs[i][1], part: input, reader, depth: depth + 1 });
    }
  }
  return found;
}
