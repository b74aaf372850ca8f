import type { RDD } from 'kindling-rdd';

type RddNode = RDD<unknown>['node'];

/** Work of the driver that an RDD's partitions depend on. Every action calls it, so it must remember that it is done. */
type Preparation = () => Promise<unknown>;

const preparations = new WeakMap<RddNode, Preparation>();

const observer = {
  onAction({ node: last }: { node: RddNode }) {
    const nodes = new Set([last]);
    for (const node of nodes) for (const parent of node.parents) nodes.add(parent);
    const due = [...nodes].flatMap((node) => preparations.get(node) ?? []);
    return { beforeRun: () => (due.length > 0 ? Promise.all(due.splice(0).map((prepare) => prepare())) : undefined) };
  },
};

/** Actions on this RDD, and on those made from it, wait for `preparation` before they run any task. */
export function preparedBy<T>(rdd: RDD<T>, preparation: Preparation): RDD<T> {
  preparations.set(rdd.node, preparation);
  rdd.context().engine.observers.add(observer);
  return rdd;
}
