/** Strings to and from Spark SQL on a cluster, for kindling-rdd/sql. On the way, each is a line of JSON. */

import { sourceNode } from '../../core/lineage/narrow.js';
import type { RddNode } from '../../core/lineage/rdd-node.js';
import { Job, type Target } from '../../core/rdd/job.js';
import { map } from '../../core/rdd/operators/narrow.js';
import { type QueryLines, querySplits, viewOfLines } from './bridges.js';
import type { ClusterFiles } from './files/cluster-files.js';
import type { Session } from './session.js';

export function linesOfQuery(session: Session, count: () => number, prepare: () => Promise<QueryLines>): RddNode {
  const lines = sourceNode('sql', 'text', () => ({ partitions: querySplits(session, count(), prepare) }));
  return map('sql', lines, (line: string) => JSON.parse(line)[0]);
}

export async function toView(target: Target, session: Session, files: ClusterFiles): Promise<string> {
  const destination = files.temporaryDestination();
  const node = map('toView', target.node, (line: string) => JSON.stringify([line]));
  const job = new Job({ ...target, node }, 'toView', {
    kind: 'save',
    format: 'text',
    directory: destination.directory,
  });
  await job.around(() => job.writeTo(destination));
  return viewOfLines(session, destination.parts(job.numPartitions));
}
