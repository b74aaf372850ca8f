import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { SparkInstall } from '../../bench/peers/spark-home.js';

interface Daemon {
  name: string;
  process: ChildProcess;
  log: string;
  ended: Promise<void>;
  /** Why it is no longer running. */
  end?: string;
}

const PATIENCE_MS = 15_000;
const LOG_LINES = 15;

/**
 * The JVMs of one cluster. Each leads a process group, which also holds what it starts: a worker's executors, and
 * their scripts. So Ctrl-C reaches none of them directly, and one signal to a group's id leaves nothing behind.
 */
export class Daemons {
  private readonly running: Daemon[] = [];
  private isStopping = false;

  constructor(
    private readonly spark: SparkInstall,
    private readonly directory: string,
  ) {}

  start(name: string, javaOptions: string[], mainClass: string, args: string[]): void {
    this.check();
    const log = join(this.directory, `${name}.log`);
    const output = openSync(log, 'w');
    // Workers start executors with the Java of JAVA_HOME, so the daemons use the same one.
    const java = process.env.JAVA_HOME ? join(process.env.JAVA_HOME, 'bin', 'java') : 'java';
    const options = [...this.spark.javaOptions.filter((option) => !option.startsWith('-D')), ...javaOptions];
    const child = spawn(java, [...options, '-cp', join(this.spark.jars, '*'), mainClass, ...args], {
      cwd: this.directory,
      env: { ...process.env, ...this.spark.env, SPARK_LOCAL_DIRS: join(this.directory, 'local') },
      stdio: ['ignore', output, output],
      detached: true,
    });
    closeSync(output);
    const ended = new Promise<void>((resolve) => {
      const note = (end: string): void => {
        daemon.end = end;
        resolve();
      };
      child.once('error', (error) => note(`could not start (${error.message}). Spark needs Java 17`));
      child.once('exit', (code, signal) => note(`ended with ${signal ?? `status ${code}`}`));
    });
    const daemon: Daemon = { name, process: child, log, ended };
    this.running.push(daemon);
  }

  /** Throws if one has ended, with the end of its log. */
  check(): void {
    if (this.isStopping) throw new Error('The cluster was stopped before it was up.');
    const dead = this.running.find((daemon) => daemon.end);
    if (!dead) return;
    const tail = readFileSync(dead.log, 'utf8').trimEnd().split('\n').slice(-LOG_LINES).join('\n');
    throw new Error(`Spark's ${dead.name} ${dead.end}. Its log is ${dead.log}\n${tail}`);
  }

  pids(): number[] {
    return this.running.flatMap((daemon) => daemon.process.pid ?? []);
  }

  /** Last started, first stopped, so that none spends time looking for a peer that has gone. */
  async stop(): Promise<void> {
    this.isStopping = true;
    for (let daemon = this.running.at(-1); daemon; daemon = this.running.at(-1)) {
      const { process: child, ended } = daemon;
      const impatient = setTimeout(() => killGroup(child), PATIENCE_MS);
      child.kill('SIGTERM');
      await ended;
      clearTimeout(impatient);
      killGroup(child);
      this.running.pop();
    }
  }

  /** For when this process is exiting and cannot wait. */
  kill(): void {
    for (const daemon of this.running.splice(0)) killGroup(daemon.process);
  }
}

function killGroup({ pid }: ChildProcess): void {
  try {
    if (pid !== undefined) process.kill(-pid, 'SIGKILL');
  } catch {
    // The group is empty already.
  }
}
