import type { Task } from '../../core/executor/task.js';
import { inputsOf } from '../../core/lineage/dependency.js';
import type { Stage } from '../../core/scheduler/stage.js';

/** One partition of one operator that a task worked on. */
export interface Located {
  operator: number;
  partition: number;
  /** The piece that gave its records. One that only passes records on, as a union does, shares that of its input. */
  piece: number;
  /** The place in the list of the one that reads it. */
  reader: number | undefined;
}

/** Finds a task's pieces in its stage, by the walk that made them. Each comes before its inputs. */
export function locate({ operators, sink }: Stage, task: Task): Located[] {
  const found: Located[] = [{ operator: 0, partition: task.partition, piece: 0, reader: undefined }];
  if (sink.kind === 'shuffle' && sink.bounds !== undefined && task.bounds !== undefined) {
    found.push({ operator: sink.bounds, partition: 0, piece: task.bounds, reader: undefined });
  }
  for (const [reader, { operator, partition, piece }] of found.entries()) {
    const inputs = inputsOf(operators, [operator, partition]);
    const pieces = operators[operator].work === task.pieces[piece].work ? task.pieces[piece].inputs : [piece];
    for (const [i, input] of pieces.entries()) {
      found.push({ operator: inputs[i][0], partition: inputs[i][1], piece: input, reader });
    }
  }
  return found;
}
