import { availableParallelism } from 'node:os';
import { RecentMap } from '../../../closure/caches.js';
import { type Files, LocalFiles } from '../../../io/files.js';
import { describe } from '../../../values/describe.js';
import { KindlingError } from '../../../values/errors.js';
import type { Task, TaskResult } from '../../executor/task.js';
import { withGrace } from '../abort.js';
import type { Backend, Master, Resources } from '../backend.js';
import { BlockManager, STORAGE_SHARE } from '../block-manager.js';
import { redact } from '../master-url.js';
import type { Attempt } from '../reporter.js';
import { threadFailure } from '../task-error.js';
import { withChildren } from './children.js';
import { Inline } from './inline.js';
import { watchProgress } from './live-progress.js';
import { ThreadPool } from './threads.js';

const MOST_THREADS = 1024;
const ZONE_CHANGED =
  'process.env.TZ was changed while an action ran. All threads share one time zone, so its later tasks use the new one. ' +
  'Await the action first.';

export function localMaster(url: string): Master {
  if (url === 'inline') return { threads: 1, start: (resources) => new LocalBackend(resources, Inline) };
  const [, threads, failures] =
    /^local\[(\*|[1-9]\d*)(?:\s*,\s*([1-9]\d*))?\]$/.exec(url === 'local' ? 'local[1]' : url) ?? [];
  if (threads === undefined || Number(threads) > MOST_THREADS) {
    throw new KindlingError(
      `The master ${describe(redact(url))} is not supported. Use local, local[N], local[*], local[N,F] or inline, ` +
        `with N from 1 to ${MOST_THREADS}, or sc://host:port for a Spark Connect server.`,
    );
  }
  return {
    threads: threads === '*' ? availableParallelism() : Number(threads),
    maxFailures: failures === undefined ? undefined : Number(failures),
    start: (resources) => new LocalBackend(resources, ThreadPool),
  };
}

/** Runs tasks on this machine. Blocks are files or shared memory, so any thread can run any task. */
class LocalBackend implements Backend {
  readonly isLocal = true;
  readonly slots: number;
  readonly maxFailures: number;
  readonly defaultMinPartitions: number;
  readonly blocksDriver: boolean;
  readonly blocks: BlockManager;
  readonly files: Files;
  private readonly warn: Resources['warn'];
  private readonly threads: Inline | ThreadPool;

  constructor(resources: Resources, Threads: typeof Inline | typeof ThreadPool) {
    const { threads, memory, temp, emit } = resources;
    this.slots = this.defaultMinPartitions = threads;
    this.maxFailures = resources.maxFailures;
    this.blocks = new BlockManager(memory * STORAGE_SHARE, threads, temp.path, emit);
    this.files = new LocalFiles(temp, threads, memory);
    this.warn = onceEach(resources.warn);
    this.threads = new Threads({ ...resources, warn: this.warn });
    this.blocksDriver = this.threads.blocksDriver;
  }

  defaultParallelism(): number {
    return this.slots;
  }

  async run(task: Task, attempt: Attempt, ending: AbortSignal): Promise<TaskResult> {
    if (task.code.process.env?.TZ !== process.env.TZ) this.warn(ZONE_CHANGED);
    attempt.start(this.threads.nameOf(attempt.slot));
    const stopWatching = watchProgress(task, attempt);
    try {
      return await withGrace(ending, (stopping) =>
        withChildren(task, ending, stopping, () => this.threads.run(task, stopping)),
      );
    } catch (error) {
      return { failure: threadFailure(error) };
    } finally {
      stopWatching();
    }
  }

  stop(): Promise<void> {
    return this.threads.stop();
  }
}

/** Every task of a stage may have the same thing to say. */
function onceEach(warn: (message: string) => void): (message: string) => void {
  const said = new RecentMap<string, true>(100);
  return (message) => {
    if (!said.get(message)) warn(message);
    said.set(message, true);
  };
}
