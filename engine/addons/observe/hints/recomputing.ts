import type { Task, TaskSuccess } from '../../../core/executor/task.js';
import type { Stage } from '../../../core/scheduler/stage.js';
import { plural } from '../../../values/describe.js';
import type { Call } from '../call.js';
import { siteOf } from '../call-site.js';
import type { Hint } from '../events.js';
import { placeOf } from '../explain/wording.js';
import { locate } from '../located.js';
import { notesOf, type RddNote, shuffleOf } from '../notes.js';
import { type Evidence, mayStopEarly, WORTH_A_HINT } from './measurements.js';

export interface Action {
  label: string;
  call: Call;
  failed: boolean;
}

/** What a partition was computed for: a stage or a cache. To compute it again for the same one is only recovery. */
interface Purpose {
  name: string;
  action: Action;
}

interface Repeat {
  note: RddNote;
  stage: number;
  first: Action;
  tasks: number;
  records: number;
}

/** In a chain of n unions, n tasks each pass n RDDs. A hint is not worth remembering all of that. */
const DEEPEST = 64;

/** For each of the user's RDDs, by partition. */
const computed = new WeakMap<Call, (Purpose | undefined)[]>();

/** Finds the RDDs that one action computes although they have been computed before. */
export class Recomputing {
  private readonly repeats = new Map<Call, Repeat>();

  constructor(private readonly action: Action) {}

  add(stage: Stage, task: Task, { metrics }: TaskSuccess): void {
    if (mayStopEarly(task) || isSurvey(stage)) return;
    const { action } = this;
    const forStage = { purpose: { name: `stage ${stage.id}`, action }, settled: false, persisted: false };
    // Of a chain that is repeated, only the last RDD is named, since to cache it would spare the others.
    const states: (typeof forStage)[] = [];
    const found = new Map<Call, Pick<Repeat, 'note' | 'first'>>();
    for (const { operator, partition, reader } of locate(stage, task, DEEPEST)) {
      const { work } = stage.operators[operator];
      const notes = notesOf(stage.operators[operator]);
      let { purpose, settled, persisted } = reader === undefined ? forStage : states[reader];
      for (const note of work.kind === 'source' ? [] : notes.toReversed()) {
        if (!note.call || note.label === 'range') continue;
        const partitions = computed.get(note.call) ?? [];
        computed.set(note.call, partitions);
        const earlier = partitions[partition];
        const isRepeat = earlier && earlier.name !== purpose.name && !earlier.action.failed;
        if (isRepeat && !settled && !persisted) found.set(note.call, { note, first: earlier.action });
        if (isRepeat) settled = true;
        else partitions[partition] = purpose;
        persisted = false;
      }
      if (work.kind === 'cache') purpose = { name: `cache ${work.request.id}`, action };
      states.push({ purpose, settled, persisted: work.kind === 'cache' });
    }
    for (const [call, facts] of found) {
      const repeat = this.repeats.get(call) ?? { ...facts, stage: stage.id, tasks: 0, records: 0 };
      this.repeats.set(call, repeat);
      repeat.tasks++;
      // A combining shuffle keeps its output, and to merge that again costs about as much as to read a cache.
      repeat.records += metrics.input.records + (facts.note.work === 'combine' ? 0 : metrics.shuffleRead.records);
    }
  }

  *hints({ teaching }: Evidence): Generator<Hint> {
    for (const { note, stage, first, tasks, records } of this.repeats.values()) {
      if (records < (teaching ? 1 : WORTH_A_HINT)) continue;
      const when =
        first === this.action ? `twice by ${nameOf(first)}` : `by ${nameOf(first)} and again by ${nameOf(this.action)}`;
      yield {
        kind: 'recomputed',
        message: `The RDD from this ${note.label} was computed ${when}. The second time took ${plural(tasks, 'task')}, which read ${plural(records, 'record')}.`,
        fix: 'Call cache() on it, so that its partitions are kept the first time.',
        site: siteOf(note.call),
        stage,
        rdd: note.id,
      };
    }
  }
}

/** The engine's own pass over an RDD, for the ranges of a sort or the sizes of partitions. */
function isSurvey(stage: Stage): boolean {
  const writes = shuffleOf(stage);
  return writes?.buckets === 1 && writes.reader.work === 'move' && !writes.reader.call;
}

function nameOf({ label, call }: Action): string {
  return call.frame ? `${label} at ${placeOf(siteOf(call))}` : label;
}
