import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { startCluster } from '../../../../scripts/cluster/cluster.js';
import { tasksByExecutor } from './metrics.js';

/** Starts a cluster, and runs first `command`, if there is one, and then the tests of this folder on it. */
export async function testOnCluster(command: string | undefined): Promise<boolean> {
  const cluster = await startCluster();
  const env = { ...process.env, KINDLING_MASTER: cluster.url, SPARK_METRICS_URL: cluster.restUrl };
  const passes = async (line: string) =>
    (await once(spawn(line, { shell: true, stdio: 'inherit', env }), 'exit'))[0] === 0;
  try {
    let passed = true;
    if (command !== undefined) {
      passed = await passes(command);
      const tasks = await tasksByExecutor(cluster.restUrl);
      console.log(`Spark's metrics count ${tasks.join(' and ')} tasks on its executors.`);
      passed &&= tasks.filter((count) => count > 0).length === 2;
    }
    return (await passes('npx vitest run --config .config/vitest.cluster.ts')) && passed;
  } finally {
    await cluster.stop();
  }
}
