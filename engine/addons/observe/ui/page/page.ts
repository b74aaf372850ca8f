import type { Overview } from '../state.js';
import { choices, choose } from './choices.js';
import { type Child, h, type View } from './dom.js';
import { type Feed, shownJob } from './feed.js';
import { bytes, counted } from './format.js';
import { jobView } from './job.js';
import { jobList } from './job-list.js';
import { cacheTable, warnings } from './run/notices.js';

const STATES = { live: 'Live', saved: 'Saved page', lost: 'The program has ended' };
const FLAME = 'M9 0c1 5 7 7 7 13a7 7 0 01-14 0c0-2 1-4 3-6 0 2 1 3 2 3C6 6 7 3 9 0z';

export function page(feed: Feed): Child {
  const { overview } = feed;
  return [
    h(
      'header.top',
      {},
      h('span.brand', {}, h('svg', { viewBox: '0 0 18 20', 'aria-hidden': true }, h('path', { d: FLAME })), 'Kindling'),
      overview && [h('span.app', {}, overview.appName), h('code.master', {}, overview.master), totals(overview)],
      h('span.state', { class: feed.state, role: 'status' }, STATES[feed.state]),
      themeButton(),
    ),
    overview && h('div.body', {}, jobList(overview, feed), h('main', {}, content(overview, feed))),
  ];
}

function totals({ jobs, failedJobs, totals: { tasks, shuffleWrite } }: Overview): View {
  const failed = failedJobs > 0 ? ` (${failedJobs} failed)` : '';
  const jobCount = `${counted(jobs.items.length + jobs.dropped, 'job')}${failed}`;
  return h('span.totals', {}, `${jobCount} · ${counted(tasks, 'task')} · ${bytes(shuffleWrite.bytes)} shuffled`);
}

function themeButton(): View {
  const theme = document.documentElement.dataset.theme === 'dark' ? 'light' : 'dark';
  return h('button.theme', { on: { click: () => choose({ theme }) } }, theme === 'dark' ? 'Dark theme' : 'Light theme');
}

function content(overview: Overview, feed: Feed): Child {
  const ofContext = [cacheTable(overview.cache), warnings(overview.warnings)];
  if (feed.job) return [jobView(feed.job, feed), (choices.tab === 'run' || !feed.job.trace) && ofContext];
  const id = shownJob(overview);
  const isListed = overview.jobs.items.some((job) => job.id === id);
  const [title, advice] =
    id === undefined
      ? ['No job has run', 'Transformations are lazy. A job starts with an action, such as collect, count or take.']
      : isListed
        ? [`Job ${id}`, feed.state === 'lost' ? 'The program ended before this job was fetched.' : 'Fetching…']
        : [`Job ${id} is not in the history`, 'Pick one from the list.'];
  return [h('section.empty', {}, h('h1', {}, title), h('p', {}, advice)), ofContext];
}
