import { once } from 'node:events';
import { inspect, isDeepStrictEqual } from 'node:util';
import { Worker } from 'node:worker_threads';
import type { pack } from '../../../engine/closure/pack.js';
import { cases } from './cases.js';

const WORKER = `
  const { parentPort, workerData } = require('node:worker_threads');
  parentPort.on('message', async (packed) => {
    try {
      const { unpack } = await import(workerData);
      const [fn] = (await unpack(packed, {})).instantiate([0]);
      parentPort.postMessage(await fn());
    } catch (error) {
      parentPort.postMessage(error.stack);
    }
  });`;

/** Runs each case here and on a worker without a TypeScript loader, and says how the results differ. */
export async function compare(packer: typeof pack, bundleUrl: string): Promise<Record<string, string>> {
  const worker = new Worker(WORKER, { eval: true, workerData: bundleUrl, execArgv: [] });
  const outcomes: Record<string, string> = {};
  for (const [name, make] of Object.entries(cases)) {
    try {
      const fn = make();
      worker.postMessage(packer([{ value: fn, label: 'map' }], { provided: {}, replace: (x) => x, warn() {} }));
      const [[there], here] = await Promise.all([once(worker, 'message'), fn()]);
      outcomes[name] = isDeepStrictEqual(there, here) ? 'same' : inspect({ there, here }, { depth: 5 });
    } catch (error) {
      outcomes[name] = (error as Error).stack as string;
    }
  }
  await worker.terminate();
  return outcomes;
}
