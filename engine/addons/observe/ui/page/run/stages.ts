import type { JobDetail, StageRun } from '../../state.js';
import { type Choices, choices, choose } from '../choices.js';
import { type Child, h, type View } from '../dom.js';
import { bytes, counted, dropped, duration, hue, number, sentence } from '../format.js';
import { chart } from './chart.js';

const SHOWN_AT_FIRST = 12;

/** A stage has one colour in the plan, the timeline and the charts. */
export function stageHue({ plan }: JobDetail, stage: number | undefined): string {
  const inOrder = [...plan.stages.filter(({ skipped }) => !skipped), ...plan.stages.filter(({ skipped }) => skipped)];
  return hue(inOrder.findIndex(({ id }) => id === stage));
}

export function stages(job: JobDetail): Child {
  const { items } = job.stages;
  if (items.length === 0) return undefined;
  const { allStages } = choices;
  const unit = (name: Choices['unit'], title: string): View =>
    h('button', { 'aria-pressed': choices.unit === name, on: { click: () => choose({ unit: name }) } }, title);
  return h(
    'section.card.stages',
    {},
    h(
      'div.heading',
      {},
      h('h2', {}, 'Partitions'),
      h('p', {}, 'A stage waits for its largest partition, so even bars are best.'),
      h(
        'div.switch',
        { role: 'group', 'aria-label': 'Unit' },
        unit('records', 'By records'),
        unit('bytes', 'By bytes'),
      ),
    ),
    (allStages ? items : items.slice(0, SHOWN_AT_FIRST)).map((stage) => stageView(job, stage)),
    items.length > SHOWN_AT_FIRST &&
      h(
        'button.more',
        { on: { click: () => choose({ allStages: !allStages }) } },
        allStages ? `Show the first ${SHOWN_AT_FIRST} stages` : `Show all ${items.length} stages`,
      ),
    dropped(job.stages.dropped, 'stage'),
  );
}

function stageView(job: JobDetail, stage: StageRun): View {
  const { id, label, status, partitions, ms, totals, cacheHits, compiled } = stage;
  const { input, cacheRead, shuffleRead, spilled, retries, tasks } = totals;
  const sources = Object.entries({ input, cache: cacheRead, shuffle: shuffleRead }).filter(([, read]) => read.records);
  const from = sources.length > 0 ? ` from ${sources.map(([name]) => name).join(' and ')}` : '';
  const isLast = job.plan.stages.at(-1)?.id === id;
  const inBytes = choices.unit === 'bytes';
  const facts = [
    tasks < partitions ? `${number(tasks)} of ${counted(partitions, 'task')}` : counted(tasks, 'task'),
    status !== 'running' && duration(ms),
    cacheHits > 0 && counted(cacheHits, 'cache hit'),
  ];
  return h(
    'article.stage',
    { key: id, class: stageHue(job, id) },
    h(
      'h3',
      {},
      h('span.key', {}, `Stage ${id}`),
      h('span.label', {}, isLast ? `ends in ${job.summary.label}` : `ends in the shuffle for ${label}`),
      h('span.facts', {}, facts.filter(Boolean).join(' · ')),
      status === 'failed' && job.summary.status === 'failed' && h('span.status.failed', {}, 'failed'),
      retries > 0 && h('span.status.retried', {}, `${number(retries)} retried`),
      spilled > 0 && h('span.status.spilled', {}, `spilled ${bytes(spilled)}`),
    ),
    h(
      'div.charts',
      {},
      chart(stage, inBytes ? 'bytesRead' : 'recordsRead', `Read${from}`),
      chart(stage, inBytes ? 'bytesWritten' : 'recordsWritten', isLast ? 'Output' : 'Written to shuffle'),
      chart(stage, 'ms', 'Task time'),
    ),
    compiled.map((summary) => h('p.compiled', {}, `The compiler, in the first task: ${sentence(summary)}`)),
  );
}
