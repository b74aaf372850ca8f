/** A trace as a row of scenes, each with the records before and after one thing that happened to them. */

import type { JobPlan } from '../../../job-plan.js';
import type { TracedRecord, TracedStep } from '../../../job-trace.js';
import { type Link, linksOf, type SceneKind, type Side } from './links.js';

export interface Scene {
  kind: SceneKind;
  before: Side[];
  after: Side;
  links: Link[];
}

export function scenesOf(plan: JobPlan, steps: TracedStep[]): Scene[] {
  const traces = new Map(steps.map((traced) => [traced.step, traced]));
  const sides = new Map<number, Side>();
  const scenes: Scene[] = [];
  for (const { id: stage, steps: planned } of plan.stages) {
    const add = (kind: SceneKind, before: Side[], after: Side): void => {
      scenes.push({ kind, before, after, links: before.flatMap((side, input) => linksOf(kind, side, input, after)) });
    };
    for (const step of planned) {
      const traced = traces.get(step.id);
      if (!traced) continue;
      // A sort's shuffle also reads the bounds of its ranges, which are not among the records that it writes.
      const inputs = step.kind === 'shuffleWrite' ? step.inputs.slice(0, 1) : step.inputs;
      const before = inputs.flatMap((input) => sides.get(input) ?? []);
      const after = { stage, step, traced, inBuckets: step.kind === 'shuffleWrite' };
      sides.set(step.id, after);
      if (traced.partitions.length > 0 && traced.partitions.every(({ cached }) => cached)) add('cached', [], after);
      else if (step.kind === 'shuffleRead') add('shuffle', before, after);
      else if (step.kind !== 'shuffleWrite') add(step.kind, before, after);
      else if (!step.shuffle?.combines) add('buckets', before, after);
      else {
        const combined = { stage, step, traced: inOrderOf(before[0]?.traced, traced), inBuckets: false };
        add('combine', before, combined);
        add('buckets', [combined], after);
      }
    }
  }
  return scenes;
}

/** Combined records are traced as they were written, bucket by bucket. Here they take the order of their keys before. */
function inOrderOf(before: TracedStep | undefined, combined: TracedStep): TracedStep {
  const partitions = combined.partitions.map((one) => {
    const earlier = before?.partitions.find(({ partition }) => partition === one.partition)?.records ?? [];
    const places = new Map(earlier.map(({ key }, place) => [key, place] as const).reverse());
    const placeOf = ({ key }: TracedRecord): number => places.get(key) ?? earlier.length;
    return { ...one, records: one.records.toSorted((a, b) => placeOf(a) - placeOf(b)) };
  });
  return { ...combined, partitions };
}

/** Whether each partition comes from those of the same number, so that they can be drawn side by side. */
export function staysInPlace({ kind, before, after: { step } }: Scene): boolean {
  return kind !== 'shuffle' && before.every((side) => side.step.partitions === step.partitions);
}
