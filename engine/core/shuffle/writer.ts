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
 * The map side of a shuffle: pairs go in, and come out in one bucket for each partition of the next stage. This is where
 * a key gets its partition: at once, or if values are combined first, when its row leaves the table for the buckets.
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
    const bucketOf = rowPartitioner(partitioner, workspace.decoder);
    this.buckets = new Buckets(workspace, partitioner.numPartitions, bucketOf, memoryLimit);
    // Passing partial results on would use a zero value twice for one key, so only a plain reduce may do it.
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
