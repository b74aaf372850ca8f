/** Strings to and from Spark SQL on a cluster, for kindling-rdd/sql. On the way, each is a line of JSON. */

import { sourceNode } from '../../core/lineage/narrow.js';
import type { RddNode } from '../../core/lineage/rdd-node.js';
import type { Engine } from '../../core/rdd/context/engine.js';
import type { Target } from '../../core/rdd/job.js';
import { map } from '../../core/rdd/operators/narrow.js';
import { writeParts } from '../../core/rdd/operators/saving.js';
import { type QueryLines, querySplits, viewOfLines } from './bridges.js';
import type { Cluster } from './cluster.js';

export function linesOfQuery(engine: Engine, prepare: () => Promise<QueryLines>): RddNode {
  const { session } = engine.cluster as Cluster;
  const lines = sourceNode('sql', () => ({
    format: 'text',
    partitions: querySplits(session, engine.parallelism, prepare),
  }));
  return map('sql', lines, (line: string) => JSON.parse(line)[0]);
}

/** Gives the name of a view with the columns part, seq and value. */
export async function toView(target: Target): Promise<string> {
  const { session, files } = target.engine.cluster as Cluster;
  const destination = files.temporaryDestination();
  const node = map('toView', target.node, (line: string) => JSON.stringify([line]));
  const job = await writeParts({ ...target, node }, 'toView', destination, 'text');
  return viewOfLines(session, destination.parts(job.partitionCount));
}
