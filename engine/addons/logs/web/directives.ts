// A task that starts in the middle of an IIS log has not seen the `#Fields` above it. So a first job collects the
// directives with their offsets, and each line then looks up the last one before it.
import type { RDD } from 'kindling-rdd';
import { currentPosition } from '../skipped-lines.js';
import { dated, directive, layoutOf, type W3cLayout } from './w3c.js';

/** By file, each layout with the offset from which it holds, in ascending order. */
export type Layouts = Map<string, { offset: number; layout: W3cLayout }[]>;

export async function collectLayouts(lines: RDD<string>): Promise<Layouts> {
  const found = await lines
    .peeking()
    .filter((line) => line.trimStart().startsWith('#'))
    .map((line) => {
      const { file, offset } = currentPosition();
      return { file, offset, fieldNames: directive('fields', line), date: directive('date', line) };
    })
    .filter(({ fieldNames, date }) => (fieldNames ?? date) !== undefined)
    .collect();

  const layouts: Layouts = new Map();
  const inForce = new Map<string, { fieldNames?: string; date?: string }>();
  for (const { file, offset, ...given } of found) {
    const before = inForce.get(file);
    const [fieldNames, date] = [given.fieldNames ?? before?.fieldNames, given.date?.slice(0, 11) ?? before?.date];
    inForce.set(file, { fieldNames, date });
    if (fieldNames === undefined) continue;
    const changes = layouts.get(file) ?? [];
    // IIS repeats its directives at every restart.
    const same = fieldNames === before?.fieldNames ? changes.at(-1)?.layout : undefined;
    const layout = dated(same ?? layoutOf(fieldNames), date?.trim());
    if (!same || layout.date !== same.date) changes.push({ offset, layout });
    layouts.set(file, changes);
  }
  return layouts;
}

/** In a task: the layout of the line that is being read, if a `#Fields` stands above it. */
export function currentLayout(layouts: Layouts): W3cLayout | undefined {
  const { file, offset } = currentPosition();
  const changes = layouts.get(file) ?? [];
  let [low, high] = [0, changes.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (changes[middle].offset < offset) low = middle + 1;
    else high = middle;
  }
  return low > 0 ? changes[low - 1].layout : undefined;
}
