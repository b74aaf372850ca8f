import type { Saved } from '../state.js';
import { choices, cursors, watchChoices } from './choices.js';
import { render } from './dom.js';
import { liveFeed, savedFeed } from './feed.js';
import { page } from './page.js';
import { stepByKey } from './records/stepper.js';

const root = document.getElementById('page') as Element;
const saved: Saved | null = JSON.parse(document.getElementById('saved')?.textContent ?? 'null');

let drawnJob: number | undefined;

function draw(): void {
  if (drawnJob !== feed.job?.summary.id) cursors.clear();
  drawnJob = feed.job?.summary.id;

  document.title = `${feed.overview?.appName ?? 'Connecting'} · Kindling`;
  document.documentElement.dataset.theme = choices.theme ?? (dark.matches ? 'dark' : 'light');
  render(root, [page(feed)]);
}

const dark = matchMedia('(prefers-color-scheme: dark)');
const feed = saved ? savedFeed(saved, draw) : liveFeed(draw);
dark.addEventListener('change', draw);
addEventListener('keydown', (event) => feed.job && stepByKey(event, feed.job));
watchChoices(() => feed.refresh());
feed.refresh();
