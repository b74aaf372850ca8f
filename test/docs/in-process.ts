/** Runs programs and commands in the test's own process, which costs a tenth of starting one under tsx. */
import { mkdtempSync, readFileSync, realpathSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format } from 'node:util';
import { vi } from 'vitest';
import { wordsOf } from './commands.js';
import { asShown, root } from './pages.js';

export interface Outcome {
  status: number;
  /** Standard output and standard error, as a terminal would show them. */
  printed: string;
}

/** Stands for the root of a clone, so that what a command writes does not land in the real one. */
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'kindling-docs-')));
symlinkSync(join(root, 'data'), join(scratch, 'data'), 'junction');

const { scripts } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
let runs = 0;

async function observed(cwd: string, args: string[], work: () => Promise<unknown>): Promise<Outcome> {
  let printed = '';
  const write = (chunk: unknown, ...rest: unknown[]): boolean => {
    printed += chunk;
    rest.find((argument) => typeof argument === 'function')?.();
    return true;
  };
  const print = (...values: unknown[]): boolean => write(`${format(...values)}\n`);
  const spies = [
    ...[process.stdout, process.stderr].map((stream) => vi.spyOn(stream, 'write').mockImplementation(write)),
    ...(['log', 'error'] as const).map((method) => vi.spyOn(console, method).mockImplementation(print)),
  ];
  // Threads are slow to start. test/package runs the same commands on them.
  vi.stubEnv('KINDLING_MASTER', 'inline');
  const { argv } = process;
  process.argv = [...argv.slice(0, 2), ...args];
  process.chdir(cwd);
  try {
    await work();
    return { status: Number(process.exitCode ?? 0), printed: asShown(asShown(printed), `${scratch}/`) };
  } finally {
    process.chdir(root);
    Object.assign(process, { argv, exitCode: undefined });
    vi.unstubAllEnvs();
    for (const spy of spies) spy.mockRestore();
  }
}

/**
 * Stages are numbered through a whole process, so a run that prints a number is repeated on a fresh copy of the engine.
 * Loading one for every run would take too long.
 */
async function asIfAlone(run: () => Promise<Outcome>): Promise<Outcome> {
  const outcome = await run();
  if (!/stage \d/i.test(outcome.printed)) return outcome;
  vi.resetModules();
  return run();
}

export function runProgram(source: string): Promise<Outcome> {
  return asIfAlone(() => {
    const file = join(scratch, `job-${++runs}.ts`);
    writeFileSync(file, source);
    return observed(scratch, [], () => import(file));
  });
}

const outcomes = new Map<string, Promise<Outcome>>();

/** A module runs only when it is first imported, so a command that two pages show is run once. */
export function runCommand(command: string): Promise<Outcome> {
  const outcome = outcomes.get(command) ?? asIfAlone(() => runScript(command));
  outcomes.set(command, outcome);
  return outcome;
}

/** Does what the script in package.json does. */
function runScript(command: string): Promise<Outcome> {
  const { script, args } = wordsOf(command);
  const [file, ...leading] = /tsx (.*)/.exec(scripts[script] ?? '')?.[1].split(' ') ?? [];
  if (file === 'scripts/lesson.ts') return observed(root, args, () => import(`${root}${file}?run=${++runs}`));
  if (file !== 'jobs/cli/kindling.ts') throw new Error(`"${command}" runs neither a job nor a lesson.`);
  return observed(scratch, [], async () => {
    const { main } = await import('../../jobs/cli/main.js');
    process.exitCode = await main([...leading, ...args], process);
  });
}
