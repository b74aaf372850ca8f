/**
 * A lost map output may come back with other records in each bucket: a repartition deals by position, and a key may be
 * random. Partitions that were made before and after that would, side by side, drop some records and double others.
 */

/** The version of each shuffle and cache that a task was given. */
export type Inputs = Map<Provenance, number>;

export function isOutdated(inputs: Inputs): boolean {
  return [...inputs].some(([input, version]) => input.version !== version);
}

/** What the partitions of one shuffle, cache or result were made from. */
export class Provenance {
  version = 0;
  private readonly inputs: Inputs = new Map();
  private readonly digests = new Map<number, number | undefined>();

  /** Notes a new partition. False means that the earlier ones do not go with it, and must be discarded. */
  admit(inputs: Inputs, partition: number, digest?: number): boolean {
    const fits = !isOutdated(this.inputs);
    if (!fits || (this.digests.get(partition) ?? digest) !== digest) this.version++;
    if (!fits) {
      this.inputs.clear();
      this.digests.clear();
    }
    for (const [input, version] of inputs) if (input !== this) this.inputs.set(input, version);
    if (digest !== undefined) this.digests.set(partition, digest);
    return fits;
  }
}
