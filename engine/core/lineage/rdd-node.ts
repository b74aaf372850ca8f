import type { Call } from '../../addons/observe/call.js';
import type { Recipe } from './compute.js';
import type { Partitioner } from './partitioner.js';

/** How an RDD's records are divided. */
export interface Division {
  count: number;
  /** Set if every record is a pair in the partition that this partitioner gives its key. */
  partitioner?: Partitioner;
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
  directory: string;
  /** A local one's directory is only a name among the context's temporary files. It goes when nothing can read it any more. */
  local: boolean;
  /** Set while the files are being written. */
  writing?: Promise<void>;
  done: boolean;
}

let nodeCount = 0;

/**
 * An RDD as the engine sees it. As in the RDD paper, it is its parents, a way to compute a partition from theirs,
 * a number of partitions and perhaps a partitioner. A node holds no records.
 */
export class RddNode {
  readonly id = nodeCount++;
  name: string | undefined;
  cache: CacheRequest | undefined;
  checkpoint: Checkpoint | undefined;
  /** The call that made it. The nodes inside an operator, which the user never holds, have none. */
  call: Call | undefined;
  /** Set if a rewrite made it: the node that it replaces, if one, and what it does differently. */
  standIn: { of?: RddNode; why?: string } | undefined;
  private divide: (() => Division) | undefined;
  private known: Division | undefined;

  constructor(
    /** The operator that made it, such as "map". */
    readonly label: string,
    public parents: RddNode[],
    public recipe: Recipe,
    divide: () => Division,
  ) {
    this.divide = divide;
  }

  /** Worked out on first use, since it may need a listing of files. Parents go first, so no lineage is too deep. */
  get division(): Division {
    const pending: RddNode[] = [this];
    while (!this.known) {
      const node = pending[pending.length - 1];
      const waiting = node.known ? [] : node.parents.filter((parent) => !parent.known);
      for (const parent of waiting) pending.push(parent);
      if (waiting.length > 0) continue;
      node.known ??= node.divide?.();
      node.divide = undefined;
      pending.pop();
    }
    return this.known;
  }

  /** From now on the partitions are read from these files, and the parents are forgotten. */
  truncate(files: unknown[], classes: string[]): void {
    this.recipe = { kind: 'source', listed: true, source: () => ({ format: 'objects', partitions: files, classes }) };
    this.parents = [];
  }
}
