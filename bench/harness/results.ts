import type { ContenderName, Reading } from './suite.js';

/** All the runs of one contender on one workload. */
export interface Entry {
  workload: string;
  contender: ContenderName;
  runs: { answer: string; figures: Record<string, number | undefined> }[];
  /** Either of these ends the entry's runs. */
  failure?: string;
  stoppedAfter?: number;
}

function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

export const valuesOf = ({ runs }: Entry, figure: string): number[] => runs.flatMap((run) => run.figures[figure] ?? []);

export function readingOf(entry: Entry | undefined, figure = 'seconds'): Reading | undefined {
  if (!entry || entry.failure !== undefined) return undefined;
  const values = valuesOf(entry, figure);
  if (values.length > 0) return { value: figure === 'peak' ? Math.max(...values) : median(values) };
  return entry.stoppedAfter && figure === 'seconds' ? { value: entry.stoppedAfter, bound: 'lower' } : undefined;
}

/** The first line at which any two runs of a workload answered differently. */
export function disagreement(entries: Entry[]): string | undefined {
  const answers = entries.flatMap(({ contender, runs }) => runs.map(({ answer }) => ({ contender, answer })));
  const other = answers.find(({ answer }) => answer !== answers[0].answer);
  if (!other) return undefined;
  const [ours, theirs] = [answers[0], other].map(({ answer }) => answer.split('\n'));
  const at = [...ours, undefined].findIndex((line, index) => line !== theirs[index]);
  const shown = (line: string | undefined): string => (line ? JSON.stringify(line) : 'nothing');
  return `at line ${at + 1}, ${answers[0].contender} gave ${shown(ours[at])} and ${other.contender} ${shown(theirs[at])}`;
}
