import type { JobDetail } from '../state.js';
import { type Choices, choices, choose } from './choices.js';
import { type Child, h, type View } from './dom.js';
import type { Feed } from './feed.js';
import { bytes, counted, duration, number, site, sum } from './format.js';
import { statusOf } from './job-list.js';
import { stepper } from './records/stepper.js';
import { dag } from './run/dag.js';
import { failure, hints, mishaps } from './run/notices.js';
import { stages } from './run/stages.js';
import { timeline } from './run/timeline.js';

export function jobView(job: JobDetail, feed: Feed): Child {
  const { id, label, description } = job.summary;
  const status = statusOf(job.summary, feed);
  const tab = (name: Choices['tab'], title: string): View =>
    h('button', { 'aria-pressed': choices.tab === name, on: { click: () => choose({ tab: name, job: id }) } }, title);
  return [
    h(
      'div.title',
      {},
      h('h1', {}, h('span.id', {}, `Job ${id}`), ' ', label),
      h('span.status', { class: status }, status),
      site(job.summary.site),
      description && h('span.description', {}, description),
      h(
        'div.switch.tabs',
        { role: 'group', 'aria-label': 'View' },
        tab('run', 'Plan and run'),
        tab('records', 'Records'),
      ),
    ),
    choices.tab === 'records'
      ? h('div.records', {}, stepper(job))
      : h(
          'div.run',
          { key: 'run' },
          figures(job, feed.now),
          failure(job),
          hints(job),
          dag(job),
          timeline(job, feed.now),
          stages(job),
          mishaps(job),
        ),
  ];
}

function figures({ summary, totals, plan, stages, skipped }: JobDetail, now: number): View {
  const figure = (name: string, value: string, note: string): View =>
    h('div', {}, h('dt', {}, name), h('dd.value', {}, value), h('dd.note', {}, note));
  const amount = (name: string, { records, bytes: size }: typeof totals.input, note = ''): View =>
    figure(name, number(records), `record${records === 1 ? '' : 's'}${size > 0 ? `, ${bytes(size)}` : ''}${note}`);
  const ran = new Set(stages.items.map(({ id }) => id));
  const spared = plan.stages.filter((stage) => !ran.has(stage.id) && (stage.skipped || skipped.includes(stage.id)));
  const stageCount = counted(stages.items.length + stages.dropped, 'stage');
  const cached = totals.cacheRead.records;
  const read = sum(totals.input, totals.cacheRead);
  return h(
    'dl.figures',
    {},
    figure(
      'Time',
      duration(summary.ms ?? Math.max(0, now - summary.start)),
      `${stageCount}${spared.length > 0 ? `, ${spared.length} skipped` : ''}`,
    ),
    figure(
      'Tasks',
      number(totals.tasks) + (totals.tasks < summary.tasksExpected ? ` of ${number(summary.tasksExpected)}` : ''),
      `${number(totals.retries)} retried, ${number(totals.failures)} failed`,
    ),
    amount('Read', read, cached === 0 ? '' : `, ${cached < read.records ? 'partly ' : ''}cached`),
    amount('Shuffled', totals.shuffleWrite),
    amount('Output', totals.output),
    figure('Spilled', bytes(totals.spilled), totals.spilled > 0 ? 'went to disk' : 'all fitted in memory'),
  );
}
