/** `kindling run`: runs a user's program in this process, with the flags as the defaults of its contexts. */
import { subscribe } from 'node:diagnostics_channel';
import { realpathSync, statSync } from 'node:fs';
import { Module } from 'node:module';
import { basename, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { SparkContext } from 'kindling-rdd';
import type { EngineOptions } from './options.js';
import { checkOutputs } from './overwriting.js';
import { onContext, submitSettings } from './submit/contexts.js';
import { tellFailure } from './submit/failure.js';
import { installLoader } from './submit/loader.js';
import { moduleKindOf } from './submit/module-kind.js';
import type { Terminal } from './terminal.js';
import { UsageError } from './usage-error.js';
import { announceUi, isAttended, keepServing } from './watching.js';

/** Enough for the engine's frames, and the user's below them. */
const STACK_DEPTH = 50;

function programFile(path: string): string {
  let file: string;
  try {
    file = realpathSync.native(path);
  } catch {
    throw new UsageError(`There is no program at ${path}.`);
  }
  if (statSync(file).isFile() && /\.([cm]?[jt]s|[jt]sx)$/.test(file)) return file;
  throw new UsageError(`${path} is not a TypeScript or JavaScript file. Give the program first, then its arguments.`);
}

/** Gives a function that waits until the user has seen enough of each web UI, and then stops the contexts. */
function superviseContexts(terminal: Terminal): () => Promise<void> {
  const endings: (() => Promise<void>)[] = [];
  onContext((sc: SparkContext) => {
    announceUi(sc, terminal);
    const url = isAttended(terminal) ? sc.uiWebUrl : undefined;
    if (url === undefined) return;
    const stop = sc.stop.bind(sc);
    // Stopping would take the page away, and waiting here would hold back what the program prints afterwards.
    sc.stop = async () => sc.cancelAllJobs();
    endings.push(() => keepServing(url, terminal).then(stop));
  });
  return async () => {
    for (const end of endings.splice(0)) await end();
  };
}

async function start(file: string): Promise<void> {
  if ((await moduleKindOf(file)).isModule) await import(pathToFileURL(file).href);
  // Only the main module's own way in makes `require.main === module` true.
  else Module.runMain(file);
}

export async function submit(path: string, args: string[], options: EngineOptions, terminal: Terminal): Promise<void> {
  const file = programFile(path);
  // The program may read any argument, and standard input.
  checkOutputs(options, [...args, '-'], terminal);
  submitSettings(basename(file), options);
  process.argv.splice(1, process.argv.length, resolve(path), ...args);
  Error.stackTraceLimit = STACK_DEPTH;
  await installLoader();

  const finish = superviseContexts(terminal);
  subscribe('kindling:explained', () => process.exit(0));
  process.on('beforeExit', finish);
  process.on('uncaughtException', (error) => {
    // A program that listens itself decides what follows.
    if (process.listenerCount('uncaughtException') > 1) return;
    tellFailure(terminal, error);
    if (error?.name === 'AbortError') process.exit(1);
    void finish().finally(() => process.exit(1));
  });
  try {
    await start(file);
  } catch (error) {
    process.emit('uncaughtException', error as Error);
  }
}
