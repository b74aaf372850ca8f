import { disagreement, type Entry, readingOf, valuesOf } from './results.js';
import type { Read, Reading, Suite, Workload } from './suite.js';
import { ratio, TITLES, verdict } from './targets.js';

const BOUNDS = { lower: '> ', upper: '< ' };

function shown(reading: Reading | undefined, unit = ''): string {
  if (!reading) return '';
  const { value, bound } = reading;
  const digits = unit === ' MB' || Number.isInteger(value) || value >= 100 ? 0 : value >= 10 ? 1 : value >= 0.1 ? 2 : 3;
  return `${bound ? BOUNDS[bound] : ''}${value.toFixed(digits)}${unit}`;
}

function table(header: string[], rows: string[][]): string {
  const widths = header.map((_, column) => Math.max(3, ...[header, ...rows].map((row) => row[column].length)));
  const line = (cells: string[]): string => `| ${cells.map((cell, i) => cell.padEnd(widths[i])).join(' | ')} |`;
  return [header, widths.map((width) => '-'.repeat(width)), ...rows].map(line).join('\n');
}

function timeRow(entry: Entry, read: Read): string[] {
  const seconds = valuesOf(entry, 'seconds');
  const range = [Math.min(...seconds), Math.max(...seconds)].map((value) => shown({ value })).join(' to ');
  return [
    entry.contender === 'kindling' ? entry.workload : '',
    TITLES[entry.contender],
    String(seconds.length),
    entry.failure === undefined ? shown(readingOf(entry)) : 'failed',
    seconds.length > 1 ? range : '',
    shown(readingOf(entry, 'job')),
    shown(readingOf(entry, 'peak'), ' MB'),
    entry.contender === 'kindling' ? '' : shown(ratio(readingOf(entry), read(entry.workload, 'kindling')), 'x'),
  ];
}

/** What a program measured early and late in its run, as figures named `memory-early` and `memory-late`. */
function gaugesOf(entry: Entry): string[] {
  const gauges = Object.keys(entry.runs[0]?.figures ?? {}).flatMap((name) => /^(.+)-early$/.exec(name)?.[1] ?? []);
  const at = (gauge: string, when: string): string => shown(readingOf(entry, `${gauge}-${when}`));
  return gauges.map((gauge) => ` Peak ${gauge}: ${at(gauge, 'early')} early, ${at(gauge, 'late')} late.`);
}

function notesOn({ name, inputs, repeats, partitions }: Workload, entries: Entry[]): string {
  const count = (value: number): string => value.toLocaleString('en-US');
  const sizes = inputs.map(
    ({ rows, keys }) => `${count(rows)} rows${keys ? `, ${count(Math.min(keys, rows))} keys` : ''}`,
  );
  if (repeats) sizes.push(`${count(repeats)} times`);
  if (partitions) sizes.push(`${count(partitions)} partitions`);
  const difference = disagreement(entries);
  const answered = entries.filter(({ runs }) => runs.length > 0).length;
  const agreement = answered > 1 ? `${answered} answers agree.` : 'No second answer to compare with.';
  const failures = entries.flatMap(({ contender, failure }) =>
    failure === undefined ? [] : ` **${TITLES[contender]} failed:** ${failure}`,
  );
  const answers = difference ? `**Answers differ:** ${difference}.` : agreement;
  return `- ${name} (${sizes.join('; ')}): ${answers}${failures.join('')}${entries.flatMap(gaugesOf).join('')}`;
}

/** The times, the answers and the targets of one suite, in Markdown. */
export function reportSuite({ name, summary, workloads, targets }: Suite, entries: Entry[]): string {
  const entriesOf = (workload: string): Entry[] => entries.filter((entry) => entry.workload === workload);
  const read: Read = (workload, contender, figure) => {
    const entry = entriesOf(workload).find((candidate) => candidate.contender === contender);
    return readingOf(entry, figure);
  };
  const times = table(
    ['Workload', 'Program', 'Runs', 'Median s', 'Range s', 'Job alone s', 'Peak memory', "Time / Kindling's"],
    entries.map((entry) => timeRow(entry, read)),
  );
  const verdicts = targets
    .filter(({ workload, over = [workload] }) => over.every((name) => entriesOf(name).length > 0))
    .map((target) => {
      const { workload, over = [workload], claim, relation, limit, unit } = target;
      const reading = target.measure(read);
      const differs = over.some((name) => disagreement(entriesOf(name)));
      const result = differs ? 'missed: answers differ' : verdict(target, reading);
      return [workload, claim, `${relation} ${limit}${unit}`, shown(reading, unit), result];
    });
  return [
    `## ${name}: ${summary}`,
    times,
    workloads.map((workload) => notesOn(workload, entriesOf(workload.name))).join('\n'),
    table(['Workload', 'Target', 'Limit', 'Measured', 'Result'], verdicts),
  ].join('\n\n');
}
