/** The flags that show what the engine does. Every job has them, and so do `run` and `shell`. */
import { InvalidArgumentError, Option } from 'commander';
import type { SparkContext } from 'kindling-rdd';
import { type Terminal, tell } from './terminal.js';

const PLAN_FORMATS = ['text', 'mermaid', 'dot'];

export interface WatchOptions {
  explain?: string;
  trace?: boolean;
  ui?: boolean;
  uiReport?: string;
}

function pageName(text: string): string {
  // The extension also catches `--ui-report access.log`, where the page's name was forgotten.
  if (/[^/]\.html?$/i.test(text)) return text;
  throw new InvalidArgumentError('Give the name of a file that ends in .html.');
}

export function watchOptions(): Option[] {
  return [
    new Option('--explain [format]', 'print the plan and run nothing')
      .choices(PLAN_FORMATS)
      .preset('text')
      .conflicts(['trace', 'ui', 'uiReport']),
    new Option('--trace', 'show the records of each partition after each step'),
    new Option('--ui', 'serve a web page that shows the job as it runs'),
    new Option('--ui-report <file.html>', 'save that page').argParser(pageName),
  ];
}

/** Commander would take whatever follows `--explain` for its format, an input's path too. */
export function withPlanFormat(args: string[]): string[] {
  const end = args.includes('--') ? args.indexOf('--') : args.length;
  return args.map((arg, i) =>
    i < end && arg === '--explain' && !PLAN_FORMATS.includes(args[i + 1]) ? '--explain=text' : arg,
  );
}

/** The settings that the flags stand for. */
export function watchSettings({ explain, trace, ui, uiReport }: WatchOptions): Record<string, string> {
  return {
    ...(explain && { 'kindling.explain': explain }),
    ...(trace && { 'kindling.trace': 'true' }),
    ...(ui && { 'spark.ui.enabled': 'true' }),
    ...(uiReport && { 'kindling.ui.report': uiReport }),
  };
}

/** Under `kindling.explain`, an action prints its plan and then rejects with this, since it has no result to give. */
export function isExplained(error: unknown): boolean {
  return error instanceof Error && (error as NodeJS.ErrnoException).code === 'KINDLING_EXPLAINED';
}

export function announceUi(sc: SparkContext, terminal: Terminal): void {
  if (sc.uiWebUrl) tell(terminal, `The web UI is at ${sc.uiWebUrl}`);
}

/** Whether somebody is there to look at the page, and to say when they have seen enough. */
export function isAttended({ stderr }: Terminal): boolean {
  return 'isTTY' in stderr && stderr.isTTY === true;
}

export async function keepServing(url: string, terminal: Terminal): Promise<void> {
  // Standard input may have been the job's input, and then only Ctrl-C is left.
  const keyboard = process.stdin.isTTY && !process.stdin.readableEnded ? process.stdin : undefined;
  tell(terminal, `Still serving ${url}. Press ${keyboard ? 'Enter or ' : ''}Ctrl-C to stop.`);
  await new Promise<void>((done) => {
    const keepAlive = setInterval(() => {}, 2 ** 30);
    const leave = (): void => {
      clearInterval(keepAlive);
      keyboard?.off('data', leave).off('end', leave).pause();
      // The engine's own listener ends the process if it finds itself the only one.
      setImmediate(() => {
        process.off('SIGINT', leave);
        done();
      });
    };
    process.on('SIGINT', leave);
    keyboard?.on('data', leave).on('end', leave).resume();
  });
}

/** Runs a command's work on a context, which is still running afterwards, and does what the flags ask around it. */
export async function watched(sc: SparkContext, terminal: Terminal, work: () => Promise<void>): Promise<void> {
  announceUi(sc, terminal);
  const url = isAttended(terminal) ? sc.uiWebUrl : undefined;
  try {
    await work();
  } catch (error) {
    if (isExplained(error)) return;
    if (url && error instanceof Error && error.name !== 'AbortError') {
      tell(terminal, `The job failed: ${error.message.split('\n')[0]}`);
      await keepServing(url, terminal);
    }
    throw error;
  }
  if (url) await keepServing(url, terminal);
}
