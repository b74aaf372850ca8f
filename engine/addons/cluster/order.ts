/** What the driver and the script on Spark's executors say to each other. Both sides import it. */

import type { Task, TaskResult } from '../../core/executor/task.js';

/**
 * Bytes travel through Spark as payloads, each cut into rows of text. A payload is part `part` of a store (a shuffle, a
 * cached RDD or a set of files), as written by the task `origin`.
 */
export interface PayloadName {
  store: string;
  part: number;
}

/** The first letter of a row's data says how the rest is written. It also keeps Spark from reading `\N` as null. */
export const ARMOUR = { base64: 'b', hex: 'h', line: 'l' } as const;

/** Starts a line of a text file that Spark hands over in hex, since a Java string would not keep its bytes. */
export const ESCAPE = 2;

/** The stores that have a fixed name. */
export const STORE = { report: 'report', failure: 'failure', beat: 'beat', output: 'output', none: 'none' } as const;

/** How the partition at `target` in a task's lineage gets its data on the executor. */
export type Delivery = { target: number } & (
  | ({ as: 'shuffle' | 'cached' } & PayloadName)
  /** A copy of the file that is entry `at` of its data. */
  | ({ as: 'file'; at: number } & PayloadName)
  /** Records of the driver's, in an uploaded file. */
  | { as: 'records'; upload: string; offset: number; length: number }
);

export interface OrderedTask {
  task: Omit<Task, 'code'>;
  deliveries: Delivery[];
}

/** The blocks of some text files, which Spark's scan hands to the script line by line. */
export interface Scan {
  store: string;
  blockSize: number;
  /** By URI: the file's size when it was listed, and the part that its first block is. */
  files: Map<string, { size: number; firstPart: number; whole: boolean }>;
}

/** Everything that one Spark query is to do: some tasks of one stage. */
export interface Order {
  tasks: OrderedTask[];
  /** The names of uploaded files. */
  code: { id: string; classes: string[]; argv: string[]; upload: string; broadcasts: { id: string; upload: string }[] };
  packages: string[];
  /** The path on the driver of the script that runs tasks. It is among the packages. */
  worker: string;
  maxFailures: number;
  threadHeap: number | undefined;
  environment: Record<string, string>;
  /** The driver's working directory. */
  cwd: string;
  /** What each TRANSFORM of the query is given, and which of the tasks it runs. */
  inputs: Input[];
}

export type Input =
  /** Rows that name their task, and are sorted by it. */
  | { kind: 'routed' }
  /** Payloads one after another. Each is all that its tasks need. */
  | { kind: 'payloads'; tasks: number[] }
  /** One block of a scan. Without tasks, it is only passed on as a payload. */
  | { kind: 'scan'; scan: Scan; tasks: number[] | undefined };

/** Where and when a task ran, in milliseconds since 1970. */
export interface Ran {
  thread: string;
  start: number;
  end: number;
}

/** What the driver hears of a task. The blocks that it wrote stay in Spark, so their bytes are left out. */
export interface Report {
  /** `crash` is what ended the task's thread. */
  outcome: TaskResult | { crash: { code?: string; message: string; stack?: string } };
  /** Why earlier attempts failed. */
  retries: string[];
  printed: { stdout: string; stderr: string };
  ran: Ran;
}

export const shuffleStore = (stageId: number): string => `shuffle${stageId}`;

export const cacheStore = (requestId: number): string => `cache${requestId}`;

/** One folder of the driver's, as it is uploaded. */
export interface Folder {
  path: string;
  files: [relative: string, bytes: Uint8Array][];
  /** Set if it is a symbolic link, to the folder that it leads to. */
  link?: string;
}

/**
 * Spark's text writer puts a separator after every row. A part file is therefore cut into rows at the byte that it
 * ends with, and Spark is told that this byte is the separator.
 */
export const LAST_BYTE = { text: 10, gzip: 10, objects: 0 } as const;

/** A row of the store `failure` that has this part is no task's report, but a message about the executor. */
export const NO_TASK = -1;
