/** Turns stages into the plan that people read, in which a step is a call of the user's or one end of a shuffle. */

import { inputsFirst } from '../../../core/lineage/inputs-first.js';
import type { CacheRequest } from '../../../core/lineage/rdd-node.js';
import { type Operator, operatorOrder, parentsOf, type Stage } from '../../../core/scheduler/stage.js';
import type { Call } from '../call.js';
import { siteOf } from '../call-site.js';
import type { JobPlan, PlanStage, PlanStep } from '../job-plan.js';
import { notesOf, type RddNote, type ShuffleNote, shuffleOf } from '../notes.js';
import { isText, MERGE_VERDICT, sourceDetail, whyNoShuffle, whyShuffle } from './reasons.js';

/** What a description needs to know besides the stages. */
export interface Circumstances {
  /** The action. */
  call: Call | undefined;
  hasOutput(stage: Stage): boolean;
  cachedPartitions(request: CacheRequest): number;
  forecast(operator: Operator, stage: Stage): PlanStep['compiler'];
}

export interface Description {
  plan: JobPlan;
  /** By the stage's id. */
  layouts: Map<number, StageLayout>;
}

export interface StageLayout {
  /** For each operator, the step that its records belong to, or those of each of its fused steps. */
  shownAs: (PlanStep | undefined)[][];
  write: PlanStep | undefined;
}

export function describePlan(result: Stage, circumstances: Circumstances): Description {
  const describer = new Describer(circumstances);
  const stages = inputsFirst([result], parentsOf);
  const plan = { stages: stages.map((stage) => describer.stage(stage)) };
  const finished = new Set(
    stages.filter((stage) => stage !== result && circumstances.hasOutput(stage)).map(({ id }) => id),
  );
  const last = describer.steps[describer.steps.length - 1];
  last.site ??= siteOf(circumstances.call);
  last.skipped = false;
  for (const stage of plan.stages.toReversed()) lookBack(stage, describer.steps, finished.has(stage.id));
  return { plan, layouts: describer.layouts };
}

/** Each step hands down to its inputs that they are needed, and its place, if they are part of the same call. */
function lookBack(stage: PlanStage, all: PlanStep[], finished: boolean): void {
  const output = stage.steps[stage.steps.length - 1];
  if (finished) stage.skipped = 'its shuffle output exists';
  else if (output.skipped) stage.skipped = 'what it leads to is stored';
  output.skipped ||= finished;
  for (const step of stage.steps.toReversed()) {
    const readsInputs = !step.skipped && (!step.cache || step.cache.stored < step.partitions);
    for (const id of step.inputs) {
      all[id].site ??= step.site;
      if (readsInputs) all[id].skipped = false;
    }
  }
}

class Describer {
  /** By id. */
  readonly steps: PlanStep[] = [];
  readonly layouts = new Map<number, StageLayout>();

  constructor(private readonly circumstances: Circumstances) {}

  stage(stage: Stage): PlanStage {
    const { id, label, operators } = stage;
    const writes = shuffleOf(stage);
    const start = this.steps.length;
    const shownAs = this.operators(stage);
    const outputOf = (index: number): PlanStep => shownAs[index].at(-1) as PlanStep;
    const bounds =
      stage.sink.kind === 'shuffle' && stage.sink.bounds !== undefined ? [outputOf(stage.sink.bounds)] : [];
    const write = writes && this.write(stage, writes, [outputOf(0), ...bounds]);
    this.layouts.set(id, { shownAs, write });
    const parents = [...new Set(parentsOf(stage).map((parent) => parent.id))];
    return { id, label, partitions: operators[0].numPartitions, parents, steps: this.steps.slice(start) };
  }

  private add(kind: PlanStep['kind'], label: string, partitions: number, inputs: PlanStep[]): PlanStep {
    // Every step counts as skipped until a later one turns out to need it.
    const step = { id: this.steps.length, kind, label, partitions, inputs: inputs.map(({ id }) => id), skipped: true };
    this.steps.push(step);
    return step;
  }

  private operators(stage: Stage): StageLayout['shownAs'] {
    const { operators } = stage;
    const shownAs: StageLayout['shownAs'] = [];
    const readers = operators.map(() => 0);
    for (const { inputs } of operators) for (const input of inputs) readers[input]++;
    const hasText = operators.some(isText);

    for (const index of operatorOrder(stage)) {
      const operator = operators[index];
      const { work, writer } = operator;
      let inputs = operator.inputs.map((input) => shownAs[input].at(-1) as PlanStep);
      if (writer) shownAs[index] = [this.read(writer, operator)];
      else shownAs[index] = work.kind === 'cache' ? [this.cached(inputs[0], work.request)] : [];

      const compiler = hasText ? this.circumstances.forecast(operator, stage) : undefined;
      let before = inputs.length === 1 && readers[operator.inputs[0]] === 1 ? operator.inputs[0] : undefined;
      for (const note of notesOf(operator)) {
        // A node that the user never held is shown as one with the node that reads it, and its records are not shown.
        const shown = before === undefined ? [] : shownAs[before];
        const previous = before === undefined ? undefined : notesOf(operators[before])[shown.length - 1];
        const joined = previous && !previous.call ? shown.splice(-1, 1, undefined)[0] : undefined;
        const step = joined ?? this.start(operator, note, inputs, stage);
        complete(step, operator, note, compiler);
        shownAs[index].push(step);
        inputs = [step];
        before = index;
      }
    }
    return shownAs;
  }

  private start(operator: Operator, note: RddNote, inputs: PlanStep[], stage: Stage): PlanStep {
    const isSource = operator.work.kind === 'source';
    const step = this.add(isSource ? 'source' : 'transform', note.label, operator.numPartitions, inputs);
    const written = inputs[0]?.kind === 'shuffleRead' ? this.steps[inputs[0].inputs[0]] : undefined;
    return fill(step, {
      detail: isSource ? sourceDetail(operator, note) : whyNoShuffle(operator, note, stage),
      compiler: written?.shuffle?.combines && written.compiler?.offered ? { ...MERGE_VERDICT } : undefined,
    });
  }

  private cached(step: PlanStep, request: CacheRequest): PlanStep {
    const level = request.memory && request.disk ? 'memory and disk' : request.memory ? 'memory' : 'disk';
    return request.active
      ? fill(step, { cache: { level, stored: this.circumstances.cachedPartitions(request) } })
      : step;
  }

  private read(writer: Stage, { numPartitions }: Operator): PlanStep {
    const write = this.layouts.get(writer.id)?.write as PlanStep;
    return fill(this.add('shuffleRead', write.label, numPartitions, [write]), { partitioner: write.partitioner });
  }

  private write({ operators, sink }: Stage, { reader, buckets }: ShuffleNote, inputs: PlanStep[]): PlanStep {
    return fill(this.add('shuffleWrite', reader.label, operators[0].numPartitions, inputs), {
      site: siteOf(reader.call),
      partitioner: reader.partitioner,
      detail: whyShuffle(reader, buckets, inputs[0].partitioner),
      compiler: inputs[0].compiler?.offered && operators[0].work.kind === 'steps' ? inputs[0].compiler : undefined,
      shuffle: { buckets, combines: sink.kind === 'shuffle' && sink.aggregator !== undefined },
    });
  }
}

/** Makes a step stand for one more node, which is now its last. */
function complete(step: PlanStep, operator: Operator, note: RddNote, compiler: PlanStep['compiler']): void {
  const { label, id: rdd, name, partitioner, rewritten, call } = note;
  delete step.partitioner;
  fill(step, { label, rdd, name, partitioner, rewritten, site: siteOf(call), partitions: operator.numPartitions });
  if (step.kind === 'source') return;
  const gathers = step.work === 'combine' || step.work === 'group' || step.work === 'sort';
  if (!gathers) fill(step, { work: note.work, compiler });
}

/** Sets the fields that have a value, so that a plan has no undefined ones. */
function fill(step: PlanStep, fields: Partial<PlanStep>): PlanStep {
  return Object.assign(step, Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined)));
}
