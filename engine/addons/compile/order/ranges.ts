import { Ranges } from '../../../core/lineage/ranges.js';
import type { BucketOf } from '../../../core/shuffle/buckets.js';
import { rowPartitioner } from '../../../core/shuffle/partitioning.js';
import { HEADER, RowBuilder } from '../../../core/shuffle/rows.js';
import { compareSortKeys } from '../../../core/shuffle/sort-key.js';
import type { ShuffleWriter } from '../../../core/shuffle/writer.js';
import { ByteWriter } from '../../../values/codec/byte-writer.js';
import { Encoder } from '../../../values/codec/encoder.js';
import { TRIALS } from '../../../values/order.js';
import { KeyProgram } from './key-program.js';

/** If the shuffle is by ranges: the same answers as theirs, from sort keys, so that no key has to be decoded. */
export function rangeBuckets({ partitioner, workspace }: ShuffleWriter): BucketOf | undefined {
  if (partitioner.getPartition !== Ranges.prototype.getPartition) return undefined;
  const { bounds, ascending, comparator, numPartitions } = partitioner as Ranges;
  if (!bounds || bounds.length >= numPartitions) return undefined;
  if (bounds.length === 0) return () => 0;

  const program = new KeyProgram(comparator, workspace);
  const sortKeys = program.newSortKeys(true);
  const { out } = sortKeys;
  const builder = new RowBuilder(new Encoder(workspace.classes));
  const written = new ByteWriter();
  const starts = new Int32Array(bounds.length);
  for (const [i, bound] of bounds.entries()) {
    builder.key(bound);
    if (!sortKeys.write(builder.rows, HEADER)) return undefined;
    starts[i] = written.length;
    written.raw(out.written());
  }
  // The task's functions could change a captured object, and the bounds' sort keys would not follow.
  if (program.shared.stateReads > 0) return undefined;

  const byComparator = rowPartitioner(partitioner, workspace.decoder);
  const { view } = written;
  // A comparator's first answers are checked, and those have to be for the same keys as without the compiler.
  let trials = TRIALS;
  return (rows, row) => {
    if ((trials > 0 && trials--) || !sortKeys.write(rows, row + HEADER)) return byComparator(rows, row);
    let low = 0;
    for (let high = starts.length; low < high; ) {
      const middle = (low + high) >> 1;
      if (compareSortKeys(out.view, 0, view, starts[middle], out.length) > 0) low = middle + 1;
      else high = middle;
    }
    return ascending ? low : starts.length - low;
  };
}
