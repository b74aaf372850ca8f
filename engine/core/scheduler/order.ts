import type { Stage } from './stage.js';

/** All that can be reached from the roots, each after its inputs. It does not recurse, so no graph is too deep. */
export function inputsFirst<T>(roots: T[], inputsOf: (item: T) => T[]): T[] {
  const ordered = new Set<T>();
  const opened = new Set<T>();
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const item = pending[pending.length - 1];
    if (opened.has(item)) {
      ordered.add(pending.pop() as T);
      continue;
    }
    opened.add(item);
    for (const input of inputsOf(item).toReversed()) if (!opened.has(input)) pending.push(input);
  }
  return [...ordered];
}

/** The indexes of a stage's operators, each after its inputs. */
export function operatorOrder({ operators, sink }: Stage): number[] {
  const roots = sink.kind === 'shuffle' && sink.bounds !== undefined ? [sink.bounds, 0] : [0];
  return inputsFirst(roots, (index) => operators[index].inputs);
}

/** The stages whose shuffles this one reads. */
export function parentsOf(stage: Stage): Stage[] {
  return operatorOrder(stage).flatMap((index) => stage.operators[index].writer ?? []);
}
