/** Where the page gets its facts: from the program while it runs, or else from the saved page itself. */

import type { JobDetail, Overview, Saved } from '../state.js';
import { choices, chooseJob } from './choices.js';

const POLL_MS = 250;
const RECONNECT_MS = 2000;

export interface Feed {
  state: 'saved' | 'live' | 'lost';
  /** The moment that the facts are from. */
  now: number;
  overview?: Overview;
  job?: JobDetail;
  /** Gets the job that is chosen. */
  refresh(): void;
}

export function shownJob(overview: Overview): number | undefined {
  return choices.job ?? overview.jobs.items.at(-1)?.id;
}

export function savedFeed({ overview, jobs }: Saved, changed: () => void): Feed {
  return {
    state: 'saved',
    now: overview.end ?? overview.start,
    overview,
    refresh() {
      this.job = jobs.find(({ summary }) => summary.id === shownJob(overview));
      changed();
    },
  };
}

/** It keeps asking after the program has ended, so that an open page shows the next run on the same port. */
export function liveFeed(changed: () => void): Feed {
  let timer: number | undefined;
  let asking = false;
  const feed: Feed = {
    state: 'live',
    now: Date.now(),
    refresh() {
      changed();
      if (feed.overview && shownJob(feed.overview) !== feed.job?.summary.id) void poll();
    },
  };

  async function poll(): Promise<void> {
    if (asking) return;
    asking = true;
    clearTimeout(timer);
    const before = { ...feed };
    const asked = performance.now();
    try {
      await update(feed);
      feed.state = 'live';
    } catch {
      feed.state = 'lost';
    }
    asking = false;
    // A busy program answers slowly, and is asked less often.
    const pause = Math.min(RECONNECT_MS, Math.max(POLL_MS, 4 * (performance.now() - asked)));
    timer = setTimeout(poll, feed.state === 'live' ? pause : RECONNECT_MS);
    const isSame = before.overview === feed.overview && before.job === feed.job && before.state === feed.state;
    if (!isSame || feed.job?.summary.status === 'running') changed();
  }

  void poll();
  return feed;
}

async function update(feed: Feed): Promise<void> {
  const overview = (await get<Overview>(`overview?have=${feed.overview?.version ?? ''}`)) ?? feed.overview;
  if (!overview) return;
  const isNewRun = feed.overview !== undefined && feed.overview.start !== overview.start;
  if (isNewRun) chooseJob(undefined);
  const id = shownJob(overview);
  const listed = overview.jobs.items.find((job) => job.id === id);
  const held = isNewRun || feed.job?.summary.id !== id ? undefined : feed.job;
  // A job that is being read stays on the page after the history has dropped it.
  const isStale = listed && listed.version !== held?.summary.version;
  feed.job = isStale ? ((await get<JobDetail>(`jobs/${id}`)) ?? feed.job) : held;
  feed.overview = overview;
  feed.now = Date.now();
}

async function get<T>(path: string): Promise<T | undefined> {
  const response = await fetch(path);
  return response.status === 200 ? response.json() : undefined;
}
