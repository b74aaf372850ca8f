import type { JobDetail, Span } from '../../state.js';
import { cursors, point } from '../choices.js';
import { type Child, h, type View } from '../dom.js';
import { counted, duration, percent } from '../format.js';
import { navigable } from '../keys.js';
import { stageHue } from './stages.js';

/** A span narrower than this share of the job has no room for its partition's number. */
const LABELLED = 0.02;

export function timeline(job: JobDetail, now: number): Child {
  const { start, ms = now - start } = job.summary;
  const lanes = job.lanes.toSorted((a, b) => a.executor.localeCompare(b.executor, 'en', { numeric: true }));
  const all = lanes.flatMap(({ executor, spans }) => spans.map((span) => ({ executor, span })));
  if (all.length === 0) return undefined;
  const length = Math.max(ms, 0.1, ...all.map(({ span }) => (span.end ?? span.start) - start));
  const inOrder = all.toSorted((a, b) => a.span.start - b.span.start);
  const places = new Map(inOrder.map(({ span }, place) => [span, place]));
  const pointed = inOrder[cursors.get('timeline') ?? -1];
  const bar = (span: Span): View => {
    const share = Math.max(0, (span.end ?? start + length) - span.start) / length;
    return h(
      'div.span',
      {
        class: [stageHue(job, span.stage), span.outcome, span === pointed?.span && 'pointed'],
        style: { left: percent(Math.max(0, span.start - start) / length), width: percent(share) },
        on: { pointermove: () => point('timeline', places.get(span) as number) },
      },
      share > LABELLED && span.tasks === 1 && `${span.outcome === 'failed' ? '✕ ' : ''}${span.partition}`,
    );
  };
  const keys = job.stages.items.slice(0, 6).map(({ id }) => h('span.key', { class: stageHue(job, id) }, `Stage ${id}`));
  const merged = all.some(({ span }) => span.tasks > 1);
  return h(
    'section.card.timeline',
    {},
    h(
      'div.heading',
      {},
      h('h2', {}, 'Tasks'),
      h('p', {}, merged ? 'Short tasks in a row share a bar.' : 'Each bar is a task, numbered by its partition.'),
      job.stages.items.length <= 6 && h('span.keys', {}, keys),
    ),
    h(
      'div.lanes',
      navigable('timeline', all.length, 'The tasks of each thread over time'),
      lanes.map(({ executor, spans }) => [h('span.executor', {}, executor), h('div.lane', {}, spans.map(bar))]),
      h('div.axis', {}, ticks(length)),
    ),
    h(
      'p.readout',
      { 'aria-live': 'polite' },
      pointed ? account(pointed.span, pointed.executor, start) : 'Point at a task, or use the arrow keys.',
    ),
  );
}

/** At round times, and never so far right that the label is cut off. */
function ticks(length: number): View[] {
  const power = 10 ** Math.floor(Math.log10(length / 3));
  const step = power * ([1, 2, 5].find((factor) => length / (power * factor) <= 8) ?? 10);
  return Array.from({ length: Math.floor((length * 0.95) / step) + 1 }, (_, place) =>
    h('span', { style: { left: percent((place * step) / length) } }, place === 0 ? '0' : duration(place * step)),
  );
}

function account(
  { start, end, tasks, stage, partition, attempt, outcome }: Span,
  executor: string,
  zero: number,
): Child {
  const stageName = stage === undefined ? 'Several stages' : `Stage ${stage}`;
  const what =
    tasks > 1 ? counted(tasks, 'task') : `partition ${partition}${attempt > 0 ? `, attempt ${attempt + 1}` : ''}`;
  const took = end === undefined ? 'has not ended' : `took ${duration(end - start)}`;
  const ending = { failed: ' failed.', cancelled: ' was cancelled.' }[outcome as string];
  return [
    h('strong', {}, `${stageName}, ${what}`),
    ` started on ${executor} at ${duration(Math.max(0, start - zero))} and ${took}.`,
    ending && `${tasks > 1 ? ' At least one' : ' It'}${ending}`,
  ];
}
