import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

let gc: (() => void) | undefined;

export function collectGarbage(): void {
  if (!gc) {
    setFlagsFromString('--expose-gc');
    gc = runInNewContext('gc') as () => void;
  }
  gc();
}

const LEAST = 8 * 1024 * 1024;

/**
 * Shared memory is freed only when every thread has collected its handles, and V8 does not count it when it decides
 * whether to collect. So each thread is told how much has been let go of, and collects once that is worth it.
 */
export class GarbageWatch {
  constructor(
    private readonly worthwhile: number,
    private collectedAt = 0,
  ) {}

  update(released: number): void {
    if (released - this.collectedAt < Math.max(LEAST, this.worthwhile)) return;
    this.collectedAt = released;
    collectGarbage();
  }
}
