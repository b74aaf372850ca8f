/**
 * The script that Spark's TRANSFORM starts on an executor, once for each Spark task: `node SCRIPT ORDER INPUT`. It is
 * one file that needs only Node, and it lies in the folder of the session's uploads.
 */

import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { deserialize } from 'node:v8';
import { isMainThread } from 'node:worker_threads';
import { MIRROR } from '../../../closure/unpacking/mirror-path.js';
import type { Order } from '../order.js';
import { enter, mirror } from './mirror.js';
import { Outbox } from './outbox.js';
import { Shift } from './shift.js';
import { serveTasks, TaskThread } from './task-thread.js';

async function main([orderName, input]: string[]): Promise<void> {
  const uploads = dirname(fileURLToPath(import.meta.url));
  const order = deserialize(readFileSync(join(uploads, orderName))) as Order;
  const root = join(uploads, MIRROR);
  for (const upload of order.packages) mirror(join(uploads, upload), root);
  Object.assign(process.env, order.environment, { KINDLING_MIRROR: root });
  // Where the machines share their files, a relative path then means what it does on the driver.
  enter(order.cwd, root);

  // Spark removes the folder of uploads with the session, so even a killed script leaves nothing for good.
  const scratch = mkdtempSync(join(uploads, 'kindling-scratch-'));
  const cleanUp = (): void => rmSync(scratch, { recursive: true, force: true, maxRetries: 3 });
  const dismiss = (): void => {
    try {
      cleanUp();
    } finally {
      // An ordinary exit would wait for a write that Spark will never take.
      process.kill(process.pid, 'SIGKILL');
    }
  };
  process.on('SIGTERM', dismiss).on('exit', cleanUp);

  const outbox = new Outbox(dismiss);
  const thread = new TaskThread(join(root, order.worker), order.threadHeap);
  await new Shift(order, uploads, scratch, thread, outbox).work(order.inputs[Number(input)]);
  await outbox.close();
  process.exit(0);
}

if (isMainThread) await main(process.argv.slice(2));
else serveTasks();
