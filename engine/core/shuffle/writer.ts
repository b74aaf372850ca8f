import { asPair } from '../../values/pair.js';
import type { Aggregator } from '../lineage/aggregator.js';
import { checkedPartition, type Partitioner } from '../lineage/partitioner.js';
import type { MapOutput } from './block.js';
import { Buckets } from './buckets.js';
import { Combiner } from './combiner.js';
import { rowPartitioner } from './partitioning.js';
import { RowBuilder } from './rows.js';
import type { Workspace } from './workspace.js';

/**
 * The map side of a shuffle: pairs go in, and come out in one bucket for each partition of the next stage. A pair is
 * kept as a row, which is its bytes. With an Aggregator, as for reduceByKey, the rows first go into the combiner's hash
 * table, which merges those of one key. Either way it is the partitioner that gives a key its bucket.
 */
export class ShuffleWriter {
  readonly buckets: Buckets;
  readonly combiner: Combiner | undefined;
  readonly builder: RowBuilder;

  constructor(
    readonly workspace: Workspace,
    readonly partitioner: Partitioner,
    readonly grouping: boolean,
    aggregator: Aggregator | undefined,
    memoryLimit: number,
  ) {
    // The buckets ask this for each row that leaves the table. It gives `getPartition`'s answer from the key's bytes.
    const bucketOf = rowPartitioner(partitioner, workspace.decoder);
    this.buckets = new Buckets(workspace, partitioner.numPartitions, bucketOf, memoryLimit);
    // A full table may empty itself into the buckets, unless that would use the zero of a foldByKey twice for one key.
    this.combiner = aggregator && new Combiner(workspace, aggregator, aggregator.create ? undefined : this.buckets);
    this.builder = this.combiner?.builder ?? new RowBuilder(workspace.encoder);
  }

  add(record: unknown): void {
    const pair = asPair(record);
    if (this.combiner) {
      this.combiner.add(pair[0], pair[1]);
      return;
    }
    if (this.grouping) this.builder.groupingKey(pair[0]);
    else this.builder.key(pair[0]);
    this.builder.value(pair[1]);
    this.buckets.addTo(checkedPartition(this.partitioner, pair[0]), this.builder.rows, 0);
  }

  finish(): MapOutput {
    this.combiner?.finishInto(this.buckets);
    return { ...this.buckets.finish(), layout: this.combiner?.packing?.layout };
  }
}
