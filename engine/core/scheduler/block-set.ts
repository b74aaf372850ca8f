import type { Storage } from '../shuffle/block.js';
import { Provenance } from './provenance.js';
import type { Senders } from './senders.js';

/** The stored partitions of one shuffle or one cached RDD. */
export class BlockSet<T extends Storage> {
  readonly partitions = new Map<number, T>();
  /** Every partition that has been computed, even if it is gone. Its accumulator updates have been counted. */
  readonly computed = new Set<number>();
  readonly provenance = new Provenance();
  inMemory = 0;
  /** For a shuffle. It is worked out for the first reducer, and holds until a map task runs again. */
  senders: Senders | undefined;

  constructor(
    readonly owner: { stage: number } | { rdd: number },
    readonly mayMoveToDisk: boolean,
  ) {}
}
