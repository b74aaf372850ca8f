import { noteOf } from '../../addons/observe/notes.js';
import type { Root } from '../../closure/types.js';
import { boundsNodes, needsShuffle } from '../lineage/by-key.js';
import type { Gathering } from '../lineage/compute.js';
import type { Partitioner } from '../lineage/partitioner.js';
import { rangesOf } from '../lineage/ranges.js';
import type { RddNode } from '../lineage/rdd-node.js';
import { inputsFirst, parentsOf } from './order.js';
import type { AggregatorPlan, Code, Operator, ResultSink, RootIndex, Sink, Stage, Step, Work } from './stage.js';

/** Packs the roots, together with the classes that have these tokens. */
export type PackCode = (roots: Root[], classes: Set<string>) => Code;

export interface Plan {
  result: Stage;
  /** The RDDs in it that are marked for a checkpoint. */
  checkpoints: RddNode[];
  /** Call when the action ends. A shuffle that it did not finish is planned anew next time, with fresh closures. */
  forgetUnfinished(isFinished: (stage: Stage) => boolean): void;
  /** The shuffle stages that no earlier action has planned. */
  fresh: Set<Stage>;
}

/**
 * The stage that writes each shuffle, by the node that reads it and the parent's place. A later action reuses it, so
 * its output is found, and a lost block is recomputed by the same closures that first made it.
 */
const writers = new WeakMap<RddNode, (Stage | undefined)[]>();
let stageCount = 0;

export function writerOf(node: RddNode, side = 0): Stage | undefined {
  return writers.get(node)?.[side];
}

export function forgetWriters(node: RddNode): void {
  writers.delete(node);
}

/** Cuts the lineage of `node` into stages, at every shuffle. */
export function planJob(node: RddNode, sink: ResultSink, packCode: PackCode): Plan {
  return planWith(new Planner(false), node, sink, packCode);
}

/** The plan that `planJob` would make now, but without code, and with nothing remembered or used up. */
export function previewJob(node: RddNode, sink: ResultSink): Plan {
  const nextId = stageCount;
  const plan = planWith(new Planner(true), node, sink, () => NO_CODE);
  plan.forgetUnfinished(() => false);
  stageCount = nextId;
  return plan;
}

function planWith(planner: Planner, node: RddNode, sink: ResultSink, packCode: PackCode): Plan {
  const { fresh, roots, classes, checkpoints } = planner;
  const forgetUnfinished: Plan['forgetUnfinished'] = (isFinished) => {
    for (const { stage, sides } of fresh) if (!isFinished(stage)) sides[sides.indexOf(stage)] = undefined;
  };
  try {
    const result = planner.stage(node, node.label, () => sink);
    // Work is queued rather than recursive, so that no lineage is too deep.
    for (const work of planner.queue) work();
    const code = packCode(roots, classes);
    const stages = new Set(fresh.map(({ stage }) => stage));
    for (const stage of inputsFirst([result], (child) => parentsOf(child).filter((parent) => stages.has(parent)))) {
      stage.id = stageCount++;
      stage.code = code;
    }
    return { result, checkpoints: [...checkpoints].sort((a, b) => a.id - b.id), forgetUnfinished, fresh: stages };
  } catch (error) {
    forgetUnfinished(() => false);
    throw error;
  }
}

/** Gives the index of a node's operator in the stage that is being built. */
type Include = (node: RddNode) => number;

const NO_CODE: Code = { id: '', bytes: new SharedArrayBuffer(0), broadcasts: [], classes: [], process: { argv: [] } };

class Planner {
  readonly queue: (() => void)[] = [];
  readonly roots: Root[] = [];
  readonly classes = new Set<string>();
  readonly checkpoints = new Set<RddNode>();
  readonly fresh: { stage: Stage; sides: (Stage | undefined)[] }[] = [];
  private readonly rootIndexes = new Map<unknown, RootIndex>();

  constructor(private readonly previewing: boolean) {}

  stage(last: RddNode, label: string, sinkOf: (include: Include) => Sink): Stage {
    const operators: Operator[] = [];
    const indexes = new Map<RddNode, number>();
    const add = (operator: Operator): number => operators.push(operator) - 1;
    const include: Include = (node) => {
      const known = indexes.get(node);
      if (known !== undefined) return known;
      const partitionCount = node.division.count;
      const index = add({ work: { kind: 'shuffle' }, partitionCount, inputs: [], notes: [] });
      indexes.set(node, index);
      this.queue.push(() => {
        const operator = this.operator(node, include, add);
        operators[index] = node.cache
          ? { work: { kind: 'cache', request: node.cache }, partitionCount, inputs: [add(operator)], notes: [] }
          : operator;
      });
      return index;
    };
    include(last);
    // Ids are given once all stages are known, so that they count upwards in the order of running.
    return { id: -1, label, code: NO_CODE, operators, sink: sinkOf(include) };
  }

  private operator(node: RddNode, include: Include, add: (operator: Operator) => number): Operator {
    const { recipe, parents, label } = node;
    const partitionCount = node.division.count;
    const over = (work: Work, inputs = parents.map(include), nodes = [node]): Operator => ({
      work,
      partitionCount,
      inputs,
      notes: nodes.map(noteOf),
    });
    if (node.checkpoint && !node.checkpoint.done) this.checkpoints.add(node);
    switch (recipe.kind) {
      case 'source': {
        if (this.previewing && !recipe.listed) return over({ kind: 'source', format: 'block' });
        const { format, partitions, classes = [] } = recipe.source();
        for (const token of classes) this.classes.add(token);
        return { ...over({ kind: 'source', format }), partitions };
      }
      case 'map':
      case 'filter':
      case 'flatMap': {
        const { steps, nodes, input } = this.fuse(node);
        return over({ kind: 'steps', steps }, [include(input)], nodes);
      }
      case 'partitions':
        return over({ kind: 'partitions', fn: this.root(recipe.fn, label), pairing: recipe.pairing });
      case 'fold':
        return over({ ...recipe, create: this.root(recipe.create, label), add: this.root(recipe.add, label) });
      case 'concat':
        return over({ kind: 'concat', pairing: recipe.pairing() });
      case 'byKey': {
        const inputs = parents.map((parent, side) => {
          if (!needsShuffle(node, parent)) return include(parent);
          const writer = this.writer(node, side, recipe.gathering);
          return add({ work: { kind: 'shuffle' }, partitionCount, inputs: [], writer, notes: [] });
        });
        return over(this.gather(recipe.gathering, label), inputs);
      }
    }
  }

  /** The record-by-record steps that end in `last`, back to the first node that needs an operator of its own. */
  private fuse(last: RddNode): { steps: Step[]; nodes: RddNode[]; input: RddNode } {
    const steps: Step[] = [];
    const nodes: RddNode[] = [];
    for (let node = last; ; node = node.parents[0]) {
      const { recipe, label } = node;
      const fusible = recipe.kind === 'map' || recipe.kind === 'filter' || recipe.kind === 'flatMap';
      if (!fusible || (node !== last && (node.cache || node.checkpoint)))
        return { steps: steps.reverse(), nodes: nodes.reverse(), input: node };
      steps.push({ kind: recipe.kind, fn: this.root(recipe.fn, label), label });
      nodes.push(node);
    }
  }

  private gather(gathering: Gathering, label: string): Work {
    switch (gathering.kind) {
      case 'move':
        return { kind: 'concat', pairing: 'zip' };
      case 'group':
        return gathering;
      case 'combine':
        return { kind: 'combine', aggregator: this.aggregator(gathering, label) };
      case 'sort':
        return { ...gathering, comparator: gathering.comparator && this.root(gathering.comparator, label) };
    }
  }

  private aggregator(gathering: Gathering & { kind: 'combine' }, label: string): AggregatorPlan {
    return {
      create: gathering.create && this.root(gathering.create, label),
      mergeValue: this.root(gathering.mergeValue, label),
      mergeCombiners: this.root(gathering.mergeCombiners, label),
    };
  }

  private writer(node: RddNode, side: number, gathering: Gathering): Stage {
    const sides = writers.get(node) ?? [];
    writers.set(node, sides);
    const known = sides[side];
    if (known) {
      for (const token of known.code.classes) this.classes.add(token);
      return known;
    }
    const partitioner = node.division.partitioner as Partitioner;
    const ranges = rangesOf(partitioner);
    const boundsNode = ranges?.bounds ? undefined : ranges && boundsNodes.get(ranges);
    const stage = this.stage(node.parents[side], node.label, (include) => ({
      kind: 'shuffle',
      partitioner: this.root(partitioner, `the partitioner of ${node.label}`),
      grouping: gathering.kind === 'combine' || gathering.kind === 'group',
      aggregator: gathering.kind === 'combine' ? this.aggregator(gathering, node.label) : undefined,
      bounds: boundsNode && include(boundsNode),
    }));
    stage.writes = { reader: noteOf(node), buckets: partitioner.numPartitions };
    sides[side] = stage;
    this.fresh.push({ stage, sides });
    return stage;
  }

  private root(value: unknown, label: string): RootIndex {
    const index = this.rootIndexes.get(value) ?? this.roots.push({ value, label }) - 1;
    this.rootIndexes.set(value, index);
    return index;
  }
}
