import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { scriptFile } from '../../io/script-file.js';
import type { Address } from './connect/address.js';
import { SparkError } from './connect/errors.js';

/** Files as a view, which lasts for one question. */
export interface FileView {
  name: string;
  format: 'text' | 'binaryFile';
  paths: string[];
  options: Record<string, string>;
  select: string[];
}

export interface Question {
  views?: FileView[];
  sql: string;
}

export type Rows = Record<string, unknown>[];

export type Answer = { rows: Rows } | { message: string; condition?: string };

export interface Connection {
  address: Address;
  sessionId: string;
  settings: Record<string, string>;
}

export interface AskerData extends Connection {
  port: MessagePort;
  /** Becomes 1 when an answer has been posted. */
  answered: Int32Array;
}

/** Queries Spark without a promise: a thread with a client of its own does it, while this one waits. */
export class Asker {
  private readonly port: MessagePort;
  private readonly answered = new Int32Array(new SharedArrayBuffer(4));
  private readonly thread: Worker;

  constructor(connection: Connection) {
    const { port1, port2: port } = new MessageChannel();
    const workerData: AskerData = { ...connection, port, answered: this.answered };
    this.port = port1;
    this.thread = new Worker(scriptFile('asker'), { workerData, transferList: [port], execArgv: [] });
    this.thread.unref();
  }

  ask(question: Question): Rows {
    this.port.postMessage(question);
    Atomics.wait(this.answered, 0, 0);
    // A thread that has ended leaves a 2, so that no later question waits either.
    Atomics.compareExchange(this.answered, 0, 1, 0);
    const answer = receiveMessageOnPort(this.port)?.message as Answer | undefined;
    if (answer && 'rows' in answer) return answer.rows;
    throw new SparkError(answer?.message ?? 'The thread that talks to Spark has ended.', answer?.condition);
  }

  close(): Promise<unknown> {
    return this.thread.terminate();
  }
}
