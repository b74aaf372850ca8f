// The build turns each file named load-* into a `require`, so the package loads this only when it is used.
import * as cluster from './cluster.js';

export const loadCluster = (): typeof cluster => cluster;
