// SQL is built apart from the engine, and gets its client from the context. So it takes only types from there.

export type { Cluster } from '../../cluster/cluster.js';
export type { ConnectClient } from '../../cluster/connect/client.js';
export type { Message, SparkType } from '../../cluster/connect/messages.js';
