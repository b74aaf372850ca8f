import type { PlanStage, PlanStep } from '../../../job-plan.js';
import type { JobDetail } from '../../state.js';
import { choices, choose, cursors, point } from '../choices.js';
import { type Child, h, type Props, type View } from '../dom.js';
import { counted, dropped, number, sentence, site } from '../format.js';
import { navigable } from '../keys.js';
import { type Box, type Drawing, layOut } from './dag-layout.js';
import { stageHue } from './stages.js';

/** A plan wider than this has to shrink on a laptop. */
const WIDE = 1150;

/** A plan never changes, so it is laid out once however often its job is fetched. */
let last: { job: string; drawing: Drawing } | undefined;

export function dag(job: JobDetail): Child {
  if (job.plan.stages.length === 0) return undefined;
  const name = `${job.summary.id} ${job.summary.start}`;
  if (last?.job !== name) last = { job: name, drawing: layOut(job.plan) };
  const { width, height, stages, steps, edges } = last.drawing;
  const pointed = steps[cursors.get('dag') ?? -1];
  const ran = (stage: PlanStage) => job.stages.items.find(({ id }) => id === stage.id);
  const isSkipped = (stage: PlanStage) => !ran(stage) && (Boolean(stage.skipped) || job.skipped.includes(stage.id));
  // A stage that the plan skips does run if its output is lost.
  const isSpared = (step: PlanStep, stage: PlanStage) => isSkipped(stage) || (step.skipped && !stage.skipped);
  const frames = stages.map(({ stage, ...box }) => {
    const done = ran(stage)?.totals.tasks;
    const tasks = done === undefined || done >= stage.partitions ? '' : `${number(done)} of `;
    return h(
      'div.frame',
      { class: isSkipped(stage) ? 'hue-none skipped' : stageHue(job, stage.id), style: placed(box) },
      h('strong', {}, `Stage ${stage.id}`),
      h('span', {}, isSkipped(stage) ? 'skipped' : tasks + counted(Math.max(stage.partitions, done ?? 0), 'task')),
    );
  });
  const boxes = steps.map(({ step, stage, ...box }, place) =>
    stepBox(step, {
      class: [stageHue(job, stage.id), isSpared(step, stage) && 'skipped', step === pointed?.step && 'pointed'],
      style: placed(box),
      on: { pointermove: () => point('dag', place) },
    }),
  );
  const arrows = edges.map(({ path, from }) =>
    h('path', { d: path, class: from.kind === 'shuffleWrite' && 'shuffle' }),
  );
  return h(
    'section.card.dag',
    {},
    h(
      'div.heading',
      {},
      h('h2', {}, 'Plan'),
      h('p', {}, 'Each task takes one partition through a whole stage. A shuffle ', h('i.legend'), ' ends a stage.'),
      width > WIDE &&
        h(
          'button.zoom',
          { on: { click: () => choose({ zoomed: !choices.zoomed }) } },
          choices.zoomed ? 'Zoom out' : 'Zoom in',
        ),
    ),
    h(
      'div.viewport',
      navigable('dag', steps.length, 'The steps of the plan'),
      h(
        'div.canvas',
        { class: choices.zoomed && 'zoomed', style: { '--width': width / 16, '--height': height / 16 } },
        frames,
        h('svg', { viewBox: `0 0 ${width} ${height}`, 'aria-hidden': true }, arrowheads(), arrows),
        boxes,
      ),
    ),
    h(
      'p.readout',
      { 'aria-live': 'polite' },
      pointed
        ? explanation(pointed.step, pointed.stage, isSpared(pointed.step, pointed.stage))
        : 'Point at a step, or use the arrow keys, to read what it does.',
    ),
    dropped(job.droppedSteps, 'step'),
  );
}

function placed({ x, y, width, height }: Box): Props['style'] {
  return { left: `${x / 16}em`, top: `${y / 16}em`, width: `${width / 16}em`, height: `${height / 16}em` };
}

function arrowheads(): View[] {
  const size = { viewBox: '0 0 8 8', markerWidth: 7, markerHeight: 7, markerUnits: 'userSpaceOnUse' };
  return ['narrow', 'wide'].map((name) =>
    h('marker', { id: name, refX: 7, refY: 4, orient: 'auto', ...size }, h('path', { d: 'M0 0L8 4L0 8z' })),
  );
}

export function stepName({ kind, label, shuffle }: PlanStep): string {
  if (kind === 'shuffleWrite') return shuffle?.combines ? 'combine + shuffle write' : 'shuffle write';
  return kind === 'shuffleRead' ? 'shuffle read' : label;
}

function stepBox(step: PlanStep, props: Props): View {
  const { kind, name, shuffle, cache, rewritten } = step;
  const under =
    kind === 'shuffleWrite'
      ? `into ${counted(shuffle?.buckets ?? 0, 'bucket')}`
      : kind === 'shuffleRead'
        ? `for ${step.label}`
        : site(step.site);
  return h(
    `div.step.${kind}`,
    props,
    h('span.name', {}, stepName(step), name !== undefined && kind !== 'source' && ` “${name}”`),
    h('span.under', {}, under),
    cache
      ? h('span.tag.cached', {}, cache.stored > 0 ? 'cached' : 'to cache')
      : rewritten && h('span.tag', {}, 'rewritten'),
  );
}

function explanation(step: PlanStep, stage: PlanStage, isSpared: boolean): Child {
  const { name, partitions, partitioner, detail, cache, rewritten, compiler, kind } = step;
  const placing = kind === 'shuffleWrite' ? `${partitioner} picks the buckets` : `Keys are placed by ${partitioner}`;
  const facts = [
    name !== undefined && `It ${kind === 'source' ? 'reads' : 'is named'} ${name}`,
    counted(partitions, 'partition'),
    detail,
    partitioner && placing,
    cache && `Persisted in ${cache.level}, with ${counted(cache.stored, 'partition')} stored before this job`,
    rewritten && `Rewritten: ${rewritten}`,
    compiler && `${compiler.offered ? 'Offered' : 'Not offered'} to the compiler: ${compiler.reason}`,
    isSpared && `Skipped: ${stage.skipped ?? 'what it leads to is stored already'}`,
  ];
  return [
    h('strong', {}, stepName(step)),
    ' ',
    site(step.site),
    ' · ',
    facts.map((fact) => fact && `${sentence(fact)} `),
  ];
}
