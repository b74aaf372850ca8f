import type { AddOn } from '../../core/rdd/add-ons.js';
import { loadCluster } from './load-cluster.js';

export const cluster: AddOn = {
  keys: ['kindling.executor.node'],
  master: (conf) => (/^\s*sc:/i.test(conf.get('spark.master', '')) ? loadCluster().clusterMaster(conf) : undefined),
};
