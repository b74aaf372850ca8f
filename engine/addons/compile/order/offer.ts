import type { Runtime } from '../../../core/executor/runtime.js';
import { type Block, bytesIn } from '../../../core/shuffle/block.js';
import type { Split } from '../../../io/splits.js';

/** If this place in the lineage is a part of a sort, and has enough input: the function of stages.ts that compiles it. */
export function sortingPart(
  index: number,
  { task: { lineage }, wrappers }: Runtime,
  compileFrom: number,
): 'compileSort' | 'compileSample' | undefined {
  // Whoever wraps the steps wants to see each of them run.
  if (wrappers.some((wrapper) => wrapper.steps)) return undefined;
  const part = lineage[index];
  const sort = part.work.kind === 'steps' ? lineage[part.inputs[0]] : part;
  if (sort.work.kind === 'sort') {
    const size = (lineage[sort.inputs[0]].data as Block[]).reduce((sum, { frames }) => sum + bytesIn(frames), 0);
    return size > 0 && size >= compileFrom ? 'compileSort' : undefined;
  }
  if (part.work.kind !== 'partitions' || part.work.samplesFor === undefined) return undefined;
  const keys = lineage[part.inputs[0]];
  const source = keys.work.kind === 'steps' ? lineage[keys.inputs[0]] : undefined;
  if (source?.work.kind !== 'source' || source.work.format !== 'text') return undefined;
  const size = (source.data as Split[]).reduce((sum, { start, end }) => sum + end - start, 0);
  return size >= compileFrom ? 'compileSample' : undefined;
}
