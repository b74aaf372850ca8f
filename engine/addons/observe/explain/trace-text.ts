import { describeCount, plural } from '../../../values/describe.js';
import type { PlanStep } from '../job-plan.js';
import type { JobTrace, TracedPartition, TracedRecord, TracedStep } from '../job-trace.js';
import { indentOf, numberedTitles } from './text.js';
import { crossingOf, headingOf, placeOf } from './wording.js';

const WIDTH = 100;
const MOST_PARTITIONS = 32;

/** Each step of the plan, with the records that came out of it in each partition. */
export function traceAsText({ job, label, plan, steps }: JobTrace): string {
  const titles = numberedTitles(plan);
  const indent = indentOf(plan);
  const traced = new Map(steps.map((step) => [step.step, step]));
  const linesOf = (step: PlanStep): string[] => {
    const records = traced.get(step.id);
    const place = step.site && step.kind !== 'shuffleRead' ? ` (${placeOf(step.site)})` : '';
    const heading = `  ${titles[step.id]}${place}`;
    if (!records) return [`${heading}: ${step.skipped ? 'skipped, since what it leads to is cached' : 'not run'}`];
    const before = step.shuffle?.combines ? traced.get(step.inputs[0]) : undefined;
    const total = before
      ? `${plural(before.count, 'record')} combined into ${describeCount(records.count)}`
      : plural(records.count, 'record');
    const lines = partitionLines(records, step, WIDTH - indent.length).map((line) => indent + line);
    return [`${heading}: ${total}${step.shuffle ? `, placed by ${crossingOf(step)}` : ''}`, ...lines];
  };
  const blocks = plan.stages.map((stage) => {
    // A stage that was to be skipped runs after all if its output is lost.
    if (stage.steps.some(({ id }) => traced.has(id)))
      return [`Stage ${stage.id}`, ...stage.steps.flatMap(linesOf)].join('\n');
    return stage.skipped || stage.partitions === 0 ? headingOf(stage) : `Stage ${stage.id}: no task ended`;
  });
  return [`Trace of job ${job} (${label})`, ...blocks].join('\n\n');
}

function partitionLines({ partitions, computed, count }: TracedStep, step: PlanStep, width: number): string[] {
  const shown = partitions.slice(0, MOST_PARTITIONS);
  const lines = shown.flatMap((partition) => linesOfPartition(partition, width));
  const rest = count - shown.reduce((sum, partition) => sum + partition.count, 0);
  if (shown.length < computed)
    lines.push(`and ${plural(computed - shown.length, 'other partition')}, with ${plural(rest, 'record')}`);
  if (computed < step.partitions)
    lines.push(`${describeCount(step.partitions - computed)} of ${plural(step.partitions, 'partition')} not computed`);
  return lines;
}

function linesOfPartition({ partition, count, records, cached }: TracedPartition, width: number): string[] {
  const areFirst = records.every(({ index }, i) => index === i);
  const share = `${areFirst ? 'first ' : 'a sample, '}${describeCount(records.length)} of ${describeCount(count)}`;
  const notes = [cached && 'from the cache', records.length < count && share].filter(Boolean).join(', ');
  const name = `partition ${partition}${notes && ` (${notes})`}`;
  if (count === 0) return [`${name}: empty`];

  const routes = new Map<string, string[]>();
  for (const record of records) {
    const route = routeOf(record);
    if (!routes.has(route)) routes.set(route, []);
    routes.get(route)?.push(record.text);
  }
  const plain = routes.get('');
  if (plain) return filled(`${name}:`, plain, width);
  return [
    name,
    ...[...routes].flatMap(([route, texts]) => filled(`${route}:`, texts, width - 2).map((line) => `  ${line}`)),
  ];
}

function routeOf({ bucket, from }: TracedRecord): string {
  return bucket !== undefined ? `to bucket ${bucket}` : from !== undefined ? `from partition ${from}` : '';
}

/** All on the opening's line if they fit there, or else as many on each line below it as fit. */
function filled(opening: string, texts: string[], width: number): string[] {
  const whole = `${opening} ${texts.join('  ')}`;
  if (whole.length <= width) return [whole];
  const lines: string[] = [];
  for (const text of texts) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + 2 + text.length <= width) lines[last] += `  ${text}`;
    else lines.push(`  ${text}`);
  }
  return [opening, ...lines];
}
