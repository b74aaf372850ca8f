import type { RDD } from '../methods/numbers.js';

/** The RDDs that are marked to be kept. It does not keep them alive, since their blocks go when they are unreachable. */
export class PersistentRdds {
  private readonly byId = new Map<number, WeakRef<RDD<unknown>>>();
  /** An RDD lives as long as its lineage, which its descendants hold. */
  private readonly byNode = new WeakMap<object, RDD<unknown>>();
  private readonly unreachable = new FinalizationRegistry<number>((id) => this.delete(id));

  add(rdd: RDD<unknown>): void {
    this.byId.set(rdd.id(), new WeakRef(rdd));
    this.byNode.set(rdd.node, rdd);
    this.unreachable.register(rdd.node, rdd.id());
  }

  delete(id: number): void {
    this.byId.delete(id);
  }

  list(): Map<number, RDD<unknown>> {
    const rdds = [...this.byId.values()].map((reference) => reference.deref()).filter((rdd) => rdd !== undefined);
    return new Map(rdds.map((rdd) => [rdd.id(), rdd]));
  }
}
