import type { RddNode } from '../../lineage/rdd-node.js';

interface Kept {
  node: RddNode;
}

/** The RDDs that are marked to be kept. It does not keep them alive, since their blocks go when they are unreachable. */
export class PersistentRdds {
  private readonly byId = new Map<number, WeakRef<Kept>>();
  /** An RDD lives as long as its lineage, which its descendants hold. */
  private readonly byNode = new WeakMap<object, Kept>();
  private readonly unreachable = new FinalizationRegistry<number>((id) => this.delete(id));

  add(rdd: Kept): void {
    this.byId.set(rdd.node.id, new WeakRef(rdd));
    this.byNode.set(rdd.node, rdd);
    this.unreachable.register(rdd.node, rdd.node.id);
  }

  delete(id: number): void {
    this.byId.delete(id);
  }

  list(): Map<number, Kept> {
    const rdds = [...this.byId.values()].map((reference) => reference.deref()).filter((rdd) => rdd !== undefined);
    return new Map(rdds.map((rdd) => [rdd.node.id, rdd]));
  }
}
