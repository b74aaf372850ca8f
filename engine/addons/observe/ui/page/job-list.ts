import type { JobSummary, Overview } from '../state.js';
import { choices, chooseJob } from './choices.js';
import { h, type View } from './dom.js';
import { type Feed, shownJob } from './feed.js';
import { counted, dropped, duration, number, percent, site } from './format.js';
import { moved } from './keys.js';

const MARKS = { running: '●', succeeded: '✓', failed: '✕', cancelled: '–', unfinished: '–' };

/** A job that was running when the program ended never will finish. */
export function statusOf({ status }: JobSummary, { state }: Feed): keyof typeof MARKS {
  return status === 'running' && state !== 'live' ? 'unfinished' : status;
}

/** The newest is first. The list is one stop for the Tab key. */
export function jobList(overview: Overview, feed: Feed): View {
  const jobs = overview.jobs.items.toReversed();
  const shown = jobs.findIndex(({ id }) => id === shownJob(overview));
  const keydown = (event: Event): void => {
    const buttons = [...(event.currentTarget as Element).querySelectorAll('button')];
    const place = moved(event, buttons.indexOf(event.target as HTMLButtonElement), jobs.length);
    if (place === undefined) return;
    buttons[place].focus();
    chooseJob(jobs[place].id);
  };
  const follows = choices.job === undefined;
  const click = () => chooseJob(follows ? shownJob(overview) : undefined);
  return h(
    'nav.jobs',
    { 'aria-label': 'Jobs' },
    h(
      'div.heading',
      {},
      h('h2', {}, 'Jobs'),
      feed.state === 'live' && h('button.follow', { 'aria-pressed': follows, on: { click } }, 'Follow newest'),
    ),
    h(
      'ol',
      { on: { keydown } },
      jobs.map((job, place) =>
        h('li', { key: job.id }, entry(job, feed, place === shown, place === Math.max(0, shown))),
      ),
    ),
    dropped(overview.jobs.dropped, 'job'),
  );
}

function entry(job: JobSummary, feed: Feed, isShown: boolean, isTabStop: boolean): View {
  const { id, label, description, tasksDone, tasksExpected, ms, traced } = job;
  const status = statusOf(job, feed);
  const tasks = status === 'running' ? `${number(tasksDone)} of ${number(tasksExpected)}` : counted(tasksDone, 'task');
  return h(
    'button.job',
    { 'aria-current': isShown, tabindex: isTabStop ? 0 : -1, on: { click: () => chooseJob(id) } },
    h('span.mark', { class: status, role: 'img', 'aria-label': status }, MARKS[status]),
    h(
      'span.name',
      { title: description },
      h('span.id', {}, id),
      ' ',
      description ?? label,
      ' ',
      traced && h('span.traced', {}, 'traced'),
    ),
    h('span.time', {}, ms === undefined ? '' : duration(ms)),
    h('span.where', {}, site(job.site)),
    h('span.time', {}, tasks),
    status === 'running' && h('span.progress', { style: { '--done': percent(tasksDone / (tasksExpected || 1)) } }),
  );
}
