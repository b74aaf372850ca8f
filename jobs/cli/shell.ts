/** `kindling shell`: reads entries, runs them one after another, and prints their values. */
import { once } from 'node:events';
import { setTimeout as delay } from 'node:timers/promises';
import { runInNewContext } from 'node:vm';
import * as core from 'kindling-rdd';
import { DataFrame, SparkSession } from 'kindling-rdd/sql';
import type { EngineOptions } from './options.js';
import { packageVersion } from './package-files.js';
import { createContext } from './run-job.js';
import { complete } from './shell/completion.js';
import { compileEntry, type Entry } from './shell/entry.js';
import { finishBrokenWrite, printBriefly, shown } from './shell/printing.js';
import { Prompt } from './shell/prompt.js';
import { Scope } from './shell/scope.js';
import { onContext, submitSettings } from './submit/contexts.js';
import { tellFailure } from './submit/failure.js';
import { installLoader } from './submit/loader.js';
import { type Terminal, tell } from './terminal.js';
import { announceUi, isExplained } from './watching.js';

const PROMPT = 'kindling> ';
const MORE = '      ... ';
/** How long after Ctrl-C an entry may take to end by itself, as it does if it waits for a job. */
const CANCELLING_MS = 1000;
const HELP = `sc      the SparkContext: await sc.parallelize([1, 2, 3]).map((n) => n * n).collect()
spark   a SparkSession on it: await spark.sql('select 1').show()
_       the last value that was printed
Ctrl-C  cancels a job, or drops what you have typed
Ctrl-D  leaves, as does .exit
To type a chain of methods on several lines, end each line but the last with the dot.
`;

class Shell {
  hasFailed = false;
  private readonly prompt: Prompt;
  private readonly scope = new Scope();
  /** The lines of an entry that is not complete yet. */
  private lines: string[] = [];
  /** Ctrl-C aborts it. Undefined between entries. */
  private running: AbortController | undefined;
  private spark: SparkSession | undefined;

  constructor(
    private readonly contexts: core.SparkContext[],
    private readonly terminal: Terminal,
  ) {
    const [sc] = contexts;
    const { scope } = this;
    for (const [name, value] of Object.entries({ ...core, sc })) scope.define(name, value);
    scope.defineLazily('spark', () => (this.spark = new SparkSession(sc)));
    const output = process.stdout.isTTY ? terminal.stdout : terminal.stderr;
    this.prompt = new Prompt(
      output,
      (line) => complete(scope.variables, line),
      () => this.interrupt(),
    );
  }

  async run(): Promise<void> {
    process.on('uncaughtException', (error) => this.prompt.interject(() => this.fail(error)));
    for (;;) {
      const line = await this.prompt.read(this.lines.length > 0 ? MORE : PROMPT);
      if (line === undefined || line.trim() === '.exit') break;
      if (line.trim() === '.help') this.terminal.stdout.write(HELP);
      else await this.take(line).catch((error) => this.fail(error));
    }
    if (this.lines.length > 0) this.fail(new SyntaxError(`The input ended inside an entry: ${this.lines[0]}`));
  }

  private fail(error: unknown): void {
    if (isExplained(error)) return;
    this.hasFailed = true;
    tellFailure(this.terminal, error);
  }

  async stop(): Promise<void> {
    this.prompt.close();
    await this.spark?.stop();
    await Promise.all(this.contexts.map((sc) => sc.stop()));
  }

  private async take(line: string): Promise<void> {
    const lines = [...this.lines.splice(0), line];
    if (lines.length === 1 && /^\s*\.[a-z]/i.test(line)) {
      throw new SyntaxError('A line that is typed alone cannot start with a dot. See .help.');
    }
    const entry = await compileEntry(lines.join('\n'));
    if (entry) await this.evaluate(entry);
    else this.lines = lines;
  }

  private async evaluate(entry: Entry): Promise<void> {
    const cancellation = new AbortController();
    const { signal } = cancellation;
    this.running = cancellation;
    // An inline task keeps this thread busy, and only a signal can end it.
    if (this.contexts[0].master === 'inline') this.prompt.setRaw(false);
    try {
      const start = this.mayStartJob(entry) ? undefined : (work: () => unknown) => this.breakably(work);
      const abandoned = once(signal, 'abort').then(() => delay(CANCELLING_MS));
      const value = await Promise.race([this.scope.run(entry, start), abandoned]);
      if (value === undefined || signal.aborted) return;
      this.scope.define('_', value);
      this.terminal.stdout.write(`${shown(value, process.stdout.hasColors?.() ?? false)}\n`);
    } catch (error) {
      if (!signal.aborted) throw error;
    } finally {
      if (signal.aborted) tell(this.terminal, 'Cancelled.');
      this.running = undefined;
      this.prompt.setRaw(true);
    }
  }

  /** Breaking off code skips its `finally` blocks, which the engine's code must be spared. */
  private mayStartJob({ free, statements, result }: Entry): boolean {
    const values = free.map((name) => Object.getOwnPropertyDescriptor(this.scope.variables, name)?.value);
    const isEngines = (value: unknown): boolean =>
      value instanceof core.RDD || value instanceof core.SparkContext || value instanceof DataFrame;
    return /\b(await|spark)\b/.test(`${statements}${result}`) || values.some(isEngines);
  }

  /** Lets Ctrl-C end work that never returns to the event loop. */
  private breakably(work: () => unknown): unknown {
    const wasRaw = process.stdin.isRaw;
    this.prompt.setRaw(false);
    try {
      return runInNewContext('work()', { work }, { breakOnSigint: true });
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_INTERRUPTED') throw error;
      for (const stream of [process.stdout, process.stderr]) finishBrokenWrite(stream);
      return this.interrupt();
    } finally {
      this.prompt.setRaw(wasRaw);
    }
  }

  private interrupt(): void {
    const hadText = this.prompt.discard() || this.lines.length > 0;
    this.lines = [];
    for (const sc of this.contexts) sc.cancelAllJobs();
    if (this.running) {
      this.running.abort();
    } else {
      if (!hadText) tell(this.terminal, 'To leave, press Ctrl-D.');
      this.prompt.show(PROMPT);
    }
  }
}

/** Ends the process, which a timer or a server that was made at the prompt would otherwise keep alive. */
export async function runShell(options: EngineOptions, terminal: Terminal): Promise<never> {
  submitSettings('shell', options);
  const contexts = [createContext('shell', options)];
  const { master } = contexts[0];
  announceUi(contexts[0], terminal);
  // A pasted program makes a context of its own.
  onContext((sc) => {
    contexts.push(sc);
    announceUi(sc, terminal);
  });
  await installLoader();
  printBriefly();

  const shell = new Shell(contexts, terminal);
  const isInteractive = process.stdin.isTTY;
  if (isInteractive) tell(terminal, `Kindling ${packageVersion()}. sc is a SparkContext on ${master}. Try .help.`);
  await shell.run();
  await shell.stop();
  await new Promise((done) => terminal.stdout.write(isInteractive ? '\n' : '', done));
  process.exit(process.exitCode ?? (shell.hasFailed && !isInteractive ? 1 : 0));
}
