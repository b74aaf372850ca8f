import type { Root } from '../../closure/types.js';
import type { Code, ResultSink, RootIndex, Sink, Step, Work } from '../executor/work.js';
import type { Aggregator } from '../lineage/aggregator.js';
import { boundsNodes } from '../lineage/by-key.js';
import type { ByRecord, Compute } from '../lineage/compute.js';
import { type Dependency, oneToOne, type ShuffleDependency } from '../lineage/dependency.js';
import { inputsFirst } from '../lineage/inputs-first.js';
import { rangesOf } from '../lineage/ranges.js';
import type { RddNode } from '../lineage/rdd-node.js';
import { type Operator, parentsOf, type Stage } from './stage.js';

/**
 * The stage that writes each shuffle. A later action reuses it, so its output is found, and a lost block is recomputed
 * by the same closures that first made it.
 */
const writers = new WeakMap<Dependency, Stage>();
let stageCount = 0;

const NO_CODE: Code = { id: '', bytes: new SharedArrayBuffer(0), broadcasts: [], classes: [], process: { argv: [] } };

export function isPlanned(shuffle: Dependency): boolean {
  return writers.has(shuffle);
}

/** Adds a node to the stage that is being built, and gives the index of its operator. */
type Include = (node: RddNode) => number;

/** The lineage of one action, cut into stages. Making one changes nothing until `commit` is called. */
export class Plan {
  readonly result: Stage;
  /** The shuffle stages that no earlier action has planned. */
  readonly fresh = new Map<Dependency, Stage>();
  readonly nodes = new Set<RddNode>();
  /** The new stages, each after those that it reads. */
  private readonly stages: Stage[];
  /** Work is queued rather than recursive, so that no lineage is too deep. */
  private readonly queue: (() => void)[] = [];
  private readonly roots = new Map<unknown, Root & { index: RootIndex }>();
  private readonly classes = new Set<string>();

  constructor(node: RddNode, sink: ResultSink) {
    this.result = this.stage(node, node.label, () => sink);
    // The queue grows as we go, by the parents of each node.
    for (const work of this.queue) work();
    this.stages = inputsFirst([this.result], (stage) => parentsOf(stage).filter(({ code }) => code === NO_CODE));
    for (const [i, stage] of this.stages.entries()) stage.id = stageCount + i;
  }

  /** Fixes the sources' records, packs the functions, and remembers the shuffle stages for later actions. */
  commit(pack: (roots: Root[], classes: Set<string>) => Code): void {
    for (const { source } of this.stages.flatMap(({ operators }) => operators)) {
      for (const token of source?.().classes ?? []) this.classes.add(token);
    }
    const code = pack([...this.roots.values()], this.classes);
    for (const stage of this.stages) Object.assign(stage, { id: stageCount++, code });
    for (const [shuffle, stage] of this.fresh) writers.set(shuffle, stage);
  }

  /** Call when the action ends. A shuffle that it did not finish is planned anew next time, with fresh closures. */
  forgetUnfinished(isFinished: (stage: Stage) => boolean): void {
    for (const [shuffle, stage] of this.fresh) if (!isFinished(stage)) writers.delete(shuffle);
  }

  /** The stage that ends in `last`. */
  private stage(last: RddNode, label: string, sinkOf: (include: Include) => Sink): Stage {
    const operators: Operator[] = [];
    const indexes = new Map<RddNode, number>();
    const add = (operator: Operator): number => operators.push(operator) - 1;
    const include: Include = (node) => {
      const known = indexes.get(node);
      if (known !== undefined) return known;
      // The place is taken now, and filled when the node's turn comes.
      const index = add(operatorOf({ kind: 'concat' }, node));
      indexes.set(node, index);
      this.nodes.add(node);
      this.queue.push(() => {
        const operator = this.operator(node, include, add);
        operators[index] = node.cache
          ? operatorOf({ kind: 'cache', request: node.cache }, node, [add(operator)])
          : operator;
      });
      return index;
    };
    include(last);
    return { id: -1, label, code: NO_CODE, operators, sink: sinkOf(include) };
  }

  private operator(node: RddNode, include: Include, add: (operator: Operator) => number): Operator {
    const { compute, parents, dependencies, label } = node;
    if (compute.kind === 'source') {
      return { ...operatorOf({ kind: 'source', format: compute.format }, node), rdds: [node], source: compute.source };
    }
    if (isByRecord(compute)) return this.fuse(node, include);

    // Here stages are cut. A narrow parent joins this stage. Behind a shuffle, the parent ends a stage of its own.
    const inputs = dependencies.map((dependency, i) =>
      dependency.kind === 'narrow'
        ? include(parents[i])
        : add({ ...operatorOf({ kind: 'shuffle' }, node), writer: this.writer(dependency, parents[i], node) }),
    );
    const work = 'fns' in compute ? { ...compute, fns: this.numbered(compute.fns, label) } : compute;
    return {
      ...operatorOf((work.kind === 'move' ? { kind: 'concat' } : work) as Work, node, inputs),
      // Within this stage, partition n needs only bucket n of a shuffle.
      dependencies: dependencies.map((dependency) => (dependency.kind === 'narrow' ? dependency : oneToOne)),
      rdds: [node],
    };
  }

  /** The stage that computes `parent`, and deals its records into a bucket for each partition of `reader`. */
  private writer(shuffle: ShuffleDependency, parent: RddNode, reader: RddNode): Stage {
    const known = writers.get(shuffle) ?? this.fresh.get(shuffle);
    for (const token of known?.code.classes ?? []) this.classes.add(token);
    if (known) return known;

    const { compute, label } = reader;
    // Only a sort has ranges. Their bounds come from a sample of the keys, which this stage then has to read first.
    const ranges = rangesOf(shuffle.partitioner);
    const boundsNode = ranges?.bounds ? undefined : ranges && boundsNodes.get(ranges);
    const stage = this.stage(parent, label, (include) => ({
      kind: 'shuffle',
      partitioner: this.root(shuffle.partitioner, `the partitioner of ${label}`),
      grouping: compute.kind === 'combine' || compute.kind === 'group',
      aggregator: compute.kind === 'combine' ? (this.numbered(compute.fns, label) as Aggregator<RootIndex>) : undefined,
      bounds: boundsNode && include(boundsNode),
    }));
    this.fresh.set(shuffle, Object.assign(stage, { reader }));
    return stage;
  }

  /** The maps and filters that end in `last`, as one operator. An RDD that is to be kept has to end one. */
  private fuse(last: RddNode, include: Include): Operator {
    const steps: Step[] = [];
    const rdds: RddNode[] = [];
    let node = last;
    for (; isByRecord(node.compute) && (node === last || !(node.cache || node.checkpoint)); node = node.parents[0]) {
      steps.push({ kind: node.compute.kind, fn: this.root(node.compute.fn, node.label), label: node.label });
      rdds.push(node);
    }
    return { ...operatorOf({ kind: 'steps', steps: steps.reverse() }, last, [include(node)]), rdds: rdds.reverse() };
  }

  private numbered(fns: object, label: string): object {
    return Object.fromEntries(Object.entries(fns).map(([name, fn]) => [name, fn && this.root(fn, label)]));
  }

  /** Notes a value that has to be packed for the tasks, and gives the number by which they will find it. */
  private root(value: unknown, label: string): RootIndex {
    const root = this.roots.get(value) ?? { value, label, index: this.roots.size };
    this.roots.set(value, root);
    return root.index;
  }
}

function isByRecord(compute: Compute): compute is ByRecord {
  return compute.kind === 'map' || compute.kind === 'filter' || compute.kind === 'flatMap';
}

function operatorOf(work: Work, { numPartitions }: RddNode, inputs: number[] = []): Operator {
  return { work, numPartitions, inputs, dependencies: inputs.map(() => oneToOne), rdds: [] };
}
