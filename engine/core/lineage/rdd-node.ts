import type { Compute, Source } from './compute.js';
import { type Dependency, oneToOne } from './dependency.js';
import { inputsFirst } from './inputs-first.js';
import type { Partitioner } from './partitioner.js';

/** How an RDD is divided, and how each part depends on its parents. */
export interface Shape {
  numPartitions: number;
  /** Set if every record is a pair in the partition that this partitioner gives its key. */
  partitioner?: Partitioner;
  /** One for each parent. By default they are all one to one. */
  dependencies?: Dependency[];
}

/** Asks for an RDD's partitions to be kept once they are computed. */
export interface CacheRequest {
  id: number;
  rdd: number;
  memory: boolean;
  disk: boolean;
  /** False after unpersist, which stages that were planned before must also heed. */
  active: boolean;
}

export interface Checkpoint {
  /** A local one's directory is only a name among the context's temporary files. */
  directory: string;
  local: boolean;
  /** Set while the files are being written. */
  writing?: Promise<void>;
  done: boolean;
}

let nodeCount = 0;

/**
 * An RDD as the engine sees it. It holds no records, only what the RDD paper says that an RDD is:
 *
 * - a number of partitions,
 * - a dependency on each of its parents,
 * - a way to compute a partition from those of the parents,
 * - perhaps a partitioner.
 *
 * The paper's fifth property, preferred locations, is not needed where every thread can read every block.
 */
export class RddNode {
  readonly id = nodeCount++;
  name: string | undefined;
  cache: CacheRequest | undefined;
  checkpoint: Checkpoint | undefined;
  /** Set if a rewrite made it: the node that it replaces, if one, and what it does differently. */
  standIn: { of?: RddNode; why?: string } | undefined;
  private findShape: (() => Shape) | undefined;
  private known: Shape | undefined;

  constructor(
    /** The operator that made it, such as "map". */
    readonly label: string,
    public parents: RddNode[],
    public compute: Compute,
    findShape: () => Shape,
  ) {
    this.findShape = findShape;
  }

  get numPartitions(): number {
    return this.shape.numPartitions;
  }

  get partitioner(): Partitioner | undefined {
    return this.shape.partitioner;
  }

  /** In the order of `parents`. */
  get dependencies(): Dependency[] {
    return this.shape.dependencies ?? this.parents.map(() => oneToOne);
  }

  /** From now on the partitions are read from a checkpoint, and the parents are forgotten. */
  truncate(source: Source): void {
    this.known = { ...this.shape, dependencies: [] };
    this.compute = { kind: 'source', format: 'objects', source: () => source };
    this.parents = [];
  }

  /** Found on first use, since it may need a listing of files. Parents go first, so that no lineage is too deep. */
  private get shape(): Shape {
    if (this.known) return this.known;
    for (const node of inputsFirst<RddNode>([this], ({ parents }) => parents.filter(({ known }) => !known))) {
      node.known ??= node.findShape?.();
      node.findShape = undefined;
    }
    return this.shape;
  }
}
