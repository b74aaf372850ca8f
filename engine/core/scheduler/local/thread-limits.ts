import type { ResourceLimits } from 'node:worker_threads';

/** Generators nest once for each mapPartitions in a stage, and a lineage may have thousands. */
const STACK_MB = 64;

/** The limits of a thread that runs tasks. */
export function resourceLimits(heapBytes: number | undefined): ResourceLimits {
  return { stackSizeMb: STACK_MB, ...(heapBytes && { maxOldGenerationSizeMb: heapBytes / 2 ** 20 }) };
}
