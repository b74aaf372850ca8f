// `npm run cluster`: a Spark cluster on this machine, until Ctrl-C.
import { Command, InvalidArgumentError } from 'commander';
import { startCluster } from './cluster.js';

function portNumber(text: string): number {
  if (!/^\d+$/.test(text) || Number(text) > 65_535) throw new InvalidArgumentError('Give a number up to 65535.');
  return Number(text);
}

const options = new Command('npm run cluster --')
  .description('Starts a Spark master, two workers and the Connect server on loopback. Needs python3 and Java 17.')
  .option('--port <number>', "the Connect server's port, or 0 for a free one", portNumber, 15_002)
  .option('--spare-core', 'leave a core on each worker for another Spark application')
  .parse()
  .opts<{ port: number; spareCore?: boolean }>();

try {
  console.error('Starting Spark. This takes about half a minute.');
  const cluster = await startCluster(options);
  const stopped = new Promise((stop) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, stop);
  });
  console.log(`Spark is running, with two executors. In another terminal:

  KINDLING_MASTER=${cluster.url} npm start

Spark's page  ${cluster.uiUrl}
Metrics       ${cluster.restUrl}
Master        ${cluster.masterUrl}
Logs          ${cluster.directory}

Ctrl-C stops it.`);
  await stopped;
  console.error('Stopping Spark.');
  await cluster.stop();
} catch (error) {
  console.error((error as Error).message);
  process.exitCode = 1;
}
