import type { Partitioner } from '../lineage/partitioner.js';
import { rangesOf } from '../lineage/ranges.js';
import type { MapOutput } from '../shuffle/block.js';
import { ShuffleWriter } from '../shuffle/writer.js';
import { iterator } from './iterator.js';
import { countShuffleWrite } from './metrics.js';
import { forEachRecord } from './records.js';
import type { Runtime } from './runtime.js';
import type { ShuffleSink } from './work.js';

export async function writeShuffle(sink: ShuffleSink, runtime: Runtime): Promise<MapOutput> {
  const { task, workspace } = runtime;
  const partitioner = runtime.roots.get(sink.partitioner) as Partitioner;
  const ranges = rangesOf(partitioner);
  // Only for a sort: the bounds of its ranges were found from a sample, by an earlier stage.
  if (ranges && task.bounds !== undefined) {
    await forEachRecord(await iterator(task.bounds, runtime), (record) => {
      ranges.bounds = (record as [unknown, unknown[]])[1];
    });
    if (task.partition === 0) runtime.updates.push(runtime.updateFor(ranges.id, ranges.bounds));
  }
  const aggregator = sink.aggregator && runtime.aggregator(sink.aggregator);
  const writer = new ShuffleWriter(workspace, partitioner, sink.grouping, aggregator, task.room);
  await forEachRecord(await iterator(0, runtime, writer), (record) => writer.add(record));
  const output = { ...writer.finish(), from: task.partition };
  countShuffleWrite(output, runtime.metrics);
  return output;
}
