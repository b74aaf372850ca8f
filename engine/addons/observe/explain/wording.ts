/** What every view of a plan calls its parts. All of it is safe to print. */

import { isAbsolute, relative, sep } from 'node:path';
import { plural } from '../../../values/describe.js';
import { printable } from '../../../values/printable.js';
import type { CallSite, JobPlan, PlanStage, PlanStep } from '../job-plan.js';

const LONGEST_NAME = 60;

/** `file:line`, without the current directory. */
export function placeOf(site: CallSite | undefined): string {
  return site ? `${printable(shortPath(site.file))}:${site.line}` : '';
}

export function titleOf({ kind, label, name }: PlanStep): string {
  if (kind === 'shuffleWrite') return `shuffle for ${label}`;
  if (kind === 'shuffleRead') return 'read shuffle';
  if (name === undefined) return label;
  const characters = [...(kind === 'source' ? shortPath(String(name)) : String(name))];
  const cut = characters.length > LONGEST_NAME ? ['...', ...characters.slice(3 - LONGEST_NAME)] : characters;
  return `${label} "${printable(cut.join(''))}"`;
}

export function headingOf({ id, partitions, skipped }: PlanStage): string {
  return `Stage ${id}: ${skipped ? `skipped, since ${skipped}` : plural(partitions, 'task')}`;
}

/** How records cross a shuffle. */
export function crossingOf({ partitioner = '' }: PlanStep): string {
  return printable(partitioner);
}

/** The remarks on a step, apart from the compiler's. `inputs` are its own. */
export function remarksOn(step: PlanStep, inputs: PlanStep[], stage: PlanStage): string[] {
  const { kind, detail, cache, shuffle, partitions, partitioner, rewritten } = step;
  const remarks: (string | false | undefined)[] = [];
  if (shuffle) {
    const combining = shuffle.combines ? 'combines the values of each key, then ' : '';
    remarks.push(`why: ${detail}`, `${combining}writes ${plural(shuffle.buckets, 'bucket')} by ${partitioner}`);
  } else if (kind !== 'shuffleRead') {
    const lost = !partitioner && inputs[0]?.kind !== 'shuffleRead' && inputs[0]?.partitioner;
    const resized = inputs.length === 0 || partitions !== inputs[0].partitions;
    const placed = partitioner !== undefined && inputs.some((input) => input.kind === 'shuffleRead' || detail);
    remarks.push(
      [resized && !placed && plural(partitions, 'partition'), kind === 'source' && detail].filter(Boolean).join(', '),
      partitioner && (placed || inputs.length === 0 ? `partitioned by ${partitioner}` : `keeps ${partitioner}`),
      lost && `drops ${lost}`,
      kind !== 'source' && detail,
    );
  }
  remarks.push(
    rewritten && `rewritten: ${rewritten}`,
    cache && cacheRemark(cache, partitions),
    step.skipped && !stage.skipped && 'skipped, since what it leads to is cached',
  );
  return remarks
    .filter((remark) => typeof remark === 'string' && remark !== '')
    .map((remark) => printable(remark as string));
}

/** What the compiler will be offered in a stage, with the steps that share a reason on one line. */
export function compilerRemarks({ steps }: PlanStage): string[] {
  const groups = new Map<string, { offered: boolean; labels: Set<string> }>();
  for (const { compiler, kind, label, skipped } of steps) {
    if (!compiler || skipped) continue;
    const group = groups.get(compiler.reason) ?? { offered: compiler.offered, labels: new Set() };
    groups.set(compiler.reason, group);
    group.labels.add(kind === 'shuffleWrite' ? 'the shuffle write' : label);
  }
  return [...groups].map(
    ([reason, { offered, labels }]) =>
      `${offered ? 'To be specialised' : 'Not specialised'}: ${[...labels].join(', ')} (${reason})`,
  );
}

/** The steps of all the stages. A step's id is its place among them. */
export function stepsOf({ stages }: JobPlan): PlanStep[] {
  return stages.flatMap(({ steps }) => steps);
}

function cacheRemark({ level, stored }: NonNullable<PlanStep['cache']>, partitions: number): string {
  const where = level === 'disk' ? 'on disk' : `in ${level}`;
  if (stored === 0) return `to be cached ${where}`;
  return `cached ${where}: ${stored < partitions ? `${stored} of ` : ''}${plural(partitions, 'partition')}`;
}

/** A path inside the current directory is given from there. */
export function shortPath(path: string): string {
  const inside = isAbsolute(path) ? relative(process.cwd(), path) : path;
  return inside === '' || inside.split(sep)[0] === '..' ? path : inside;
}
