import { isMainThread } from 'node:worker_threads';

/** Waits until the driver has received all that this thread has printed. */
export async function flushOutput(): Promise<void> {
  if (isMainThread) return;
  for (const stream of [process.stdout, process.stderr]) {
    if (stream.writableLength > 0) await new Promise((resolve) => stream.write('', resolve));
  }
}
