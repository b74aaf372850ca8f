import { createRequire } from 'node:module';
import type * as CliProgress from 'cli-progress';
import { describeBytes } from '../../../values/describe.js';
import { printable } from '../../../values/printable.js';

export interface StageProgress {
  stage: number;
  label: string;
  tasksDone: number;
  tasks: number;
  bytesRead: number;
  /** 0 for a stage that reads no file. */
  bytes: number;
  fraction: number;
  msLeft: number | undefined;
}

const BAR = { shortest: 8, longest: 24 };
const SHORTEST_LABEL = 8;

let library: typeof CliProgress | undefined;

function bar(fraction: number, barsize: number): string {
  // Most runs draw no bar, and should not pay for loading this.
  library ??= createRequire(import.meta.url)('cli-progress') as typeof CliProgress;
  const [barCompleteString, barIncompleteString] = ['='.repeat(barsize), ' '.repeat(barsize)];
  return `[${library.Format.BarFormat(fraction, { barsize, barCompleteString, barIncompleteString, barGlue: '' })}]`;
}

function duration(ms: number): string {
  const seconds = Math.ceil(ms / 1000);
  const minutes = Math.floor(seconds / 60);
  if (minutes === 0) return `${seconds}s`;
  return minutes < 60 ? `${minutes}m ${seconds % 60}s` : `${Math.floor(minutes / 60)}h ${minutes % 60}m`;
}

/** One stage in at most `width` characters. As room runs out, the label goes first and the percentage last. */
export function progressLine(progress: StageProgress, width: number): string {
  const { stage, tasksDone, tasks, bytesRead, bytes, fraction, msLeft } = progress;
  const name = `Stage ${stage}`;
  const percentage = `${Math.floor(fraction * 100)}%`.padStart(4);
  const counts = `${tasksDone}/${tasks} tasks`;
  const read = bytes > 0 ? `${describeBytes(bytesRead)} of ${describeBytes(bytes)}` : '';
  const left = msLeft === undefined ? '' : `${duration(msLeft)} left`;

  // The bar's size depends only on the terminal, so that it holds still while the figures change.
  const barsize = Math.max(BAR.shortest, Math.min(BAR.longest, width - 65));
  const start = `${name} ${bar(fraction, barsize)}${percentage}`;
  const choices = [
    [start, counts, read, left],
    [start, read || counts, left],
    [start, left],
    [name + percentage, left],
    [percentage.trim()],
  ].map((parts) => parts.filter(Boolean).join('  '));
  const line = choices.find((choice) => choice.length <= width) ?? '';

  const room = width - line.length - 2;
  if (line !== choices[0] || room < SHORTEST_LABEL) return line;
  // A label may quote a file's name.
  const label = [...printable(progress.label)];
  return `${line}  ${label.length <= room ? label.join('') : `${label.slice(0, room - 3).join('')}...`}`;
}
