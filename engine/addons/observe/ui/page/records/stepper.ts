/** The Records view: the controls that step through a trace and follow a key. */

import type { TracedRecord } from '../../../job-trace.js';
import type { JobDetail } from '../../state.js';
import { choices, choose } from '../choices.js';
import { type Child, h, type View } from '../dom.js';
import { counted, dropped, site } from '../format.js';
import { moved } from '../keys.js';
import { board } from './board.js';
import { layoutOf } from './board-layout.js';
import { captionOf, titleOf, whereabouts } from './captions.js';
import { excerptOf } from './excerpt.js';
import { followed, keyFor, keysOf, recordsOf } from './following.js';
import { type Scene, scenesOf } from './scenes.js';

const made = new WeakMap<JobDetail, Scene[]>();

function scenesFor(job: JobDetail): Scene[] {
  const scenes = made.get(job) ?? scenesOf(job.plan, job.trace?.steps ?? []);
  made.set(job, scenes);
  return scenes;
}

function go(step: number): void {
  choose({ step });
  const rail = document.querySelector('.rail');
  const current = rail?.querySelector<HTMLElement>('[aria-current=step]');
  if (rail?.contains(document.activeElement)) current?.focus();
  current?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
}

/** The left and right arrows step from anywhere but a control that uses them itself. Escape stops following. */
export function stepByKey(event: KeyboardEvent, job: JobDetail): void {
  const { length } = scenesFor(job);
  if (choices.tab !== 'records' || length === 0 || event.defaultPrevented) return;
  if (event.key === 'Escape') choose({ key: undefined });
  const target = event.target as Element;
  const isStepKey = event.key === 'ArrowLeft' || event.key === 'ArrowRight' || target.closest('.rail');
  const step =
    isStepKey && !target.closest('select') ? moved(event, Math.min(choices.step, length - 1), length) : undefined;
  if (step !== undefined) go(step);
}

export function stepper(job: JobDetail): Child {
  const scenes = scenesFor(job);
  if (!job.trace || scenes.length === 0) return untraced(job);
  const place = Math.min(choices.step, scenes.length - 1);
  const scene = scenes[place];
  const marked = followed(scenes, choices.key);
  const toggle = (record: TracedRecord) => choose({ key: marked.has(record) ? undefined : keyFor(scenes, record) });
  const stepButton = (to: number, title: string): View => {
    const exists = to >= 0 && to < scenes.length;
    // A button that is really disabled would lose the focus.
    return h(
      'button.go',
      { class: to > place && 'primary', 'aria-disabled': !exists, on: { click: () => exists && go(to) } },
      title,
    );
  };
  const layout = layoutOf(scene, marked, choices.allRecords ? undefined : excerptOf(scenes));
  const sides = [...scene.before, scene.after];
  const isSample = sides.some((side) => recordsOf(side).length < side.traced.count);
  const isExcerpt = layout.rows.length < sides.flatMap(recordsOf).length;
  const keys = [...new Set(keysOf(scenes).concat(choices.key ?? []))];
  const more = () => choose({ allRecords: !choices.allRecords });
  return [
    rail(scenes, place, marked),
    h(
      'div.controls',
      {},
      stepButton(place - 1, '← Back'),
      stepButton(place + 1, 'Next →'),
      h(
        'div.caption',
        { 'aria-live': 'polite' },
        h(
          'h2',
          {},
          h('span.id', {}, `${place + 1} of ${scenes.length}`),
          ' ',
          titleOf(scene),
          ' ',
          site(scene.after.step.site),
        ),
        h('p', {}, captionOf(scene)),
      ),
      h(
        'div.journey',
        { class: choices.key !== undefined && 'following' },
        keyPicker(keys),
        h(
          'p',
          {},
          choices.key !== undefined
            ? whereabouts(scene, marked, isSample)
            : keys.length > 0
              ? 'Or click a record.'
              : 'No record here is a pair.',
        ),
        (isExcerpt || choices.allRecords) &&
          h('button.more', { on: { click: more } }, choices.allRecords ? 'Fewer records' : 'More records'),
      ),
    ),
    board(scene, place, layout, { marked, toggle }),
    isSample &&
      h(
        'p.dropped',
        {},
        `The trace has a sample of about ${counted(job.trace.limit, 'record')} of each partition, and keeps the same keys ` +
          'across a shuffle. The counts are of all records.',
      ),
    dropped(job.droppedSteps, 'step'),
  ];
}

function rail(scenes: Scene[], current: number, marked: Set<TracedRecord>): View {
  const stop = (scene: Scene, place: number): Child =>
    h(
      'button',
      {
        class: [scene.kind, recordsOf(scene.after).some((record) => marked.has(record)) && 'followed'],
        'aria-current': place === current && 'step',
        tabindex: place === current ? 0 : -1,
        on: { click: () => go(place) },
      },
      titleOf(scene),
    );
  const stages = [...new Set(scenes.map(({ after }) => after.stage))].map((id) =>
    h(
      'div',
      { role: 'group', 'aria-label': `Stage ${id}` },
      h('span', {}, `Stage ${id}`),
      scenes.map((scene, place) => scene.after.stage === id && stop(scene, place)),
    ),
  );
  return h('nav.rail', { 'aria-label': 'Steps' }, stages);
}

function keyPicker(keys: string[]): View {
  const change = ({ target }: Event) => choose({ key: keys[Number((target as HTMLSelectElement).value)] });
  return h(
    'label.picker',
    {},
    h('span', {}, 'Follow a key'),
    h(
      'select',
      { value: choices.key === undefined ? -1 : keys.indexOf(choices.key), on: { change } },
      h('option', { value: -1 }, 'None'),
      keys.map((key, value) => h('option', { value }, key)),
    ),
  );
}

function untraced({ summary, trace }: JobDetail): View {
  const code = (text: string) => h('code', {}, text);
  const how = [
    'Run it with ',
    code('--trace'),
    ', set ',
    code('kindling.trace'),
    ', or call ',
    code('rdd.trace()'),
    '.',
  ];
  const [title, advice] = trace
    ? ['No step of this job ran', 'So it has no records to show.']
    : summary.status === 'running'
      ? ['This job is still running', 'If it is traced, its records appear here when it ends.']
      : ['This job has no trace', ['A trace shows the records of each partition after each step. ', how]];
  return h('section.empty', {}, h('h2', {}, title), h('p', {}, advice));
}
