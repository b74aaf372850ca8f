/** The sections that appear only when there is something to say. */

import type { CachedRdd, JobDetail, Kept } from '../../state.js';
import { type Child, h } from '../dom.js';
import { bytes, dropped, number, sentence, site } from '../format.js';

const HINT_TITLES = { groupByKey: 'A groupByKey that only reduces', skew: 'Skew', recomputed: 'Computed twice' };

export function failure({ error, summary }: JobDetail): Child {
  const title = summary.status === 'cancelled' ? 'The job was cancelled' : 'The job failed';
  return error !== undefined && h('section.notice.error', {}, h('h2', {}, title), h('pre', {}, error));
}

export function hints({ hints: { items, dropped: missing } }: JobDetail): Child {
  return [
    items.map(({ kind, message, fix, site: where }) =>
      h(
        'section.notice.hint',
        {},
        h('h2', {}, `Hint: ${HINT_TITLES[kind]} `, site(where)),
        h('p', {}, sentence(message), ' ', h('strong', {}, sentence(fix))),
      ),
    ),
    dropped(missing, 'hint'),
  ];
}

export function mishaps({ mishaps: { items, dropped: missing } }: JobDetail): Child {
  if (items.length === 0) return undefined;
  return h(
    'section.card.mishaps',
    {},
    h('h2', {}, 'Failed attempts'),
    items.map(({ stage, partition, attempt, executor, retried, reason }) => [
      h(
        'h3',
        {},
        `Stage ${stage}, partition ${partition}, attempt ${attempt + 1}, on ${executor} `,
        h('span.status', { class: retried ? 'retried' : 'failed' }, retried ? 'retried' : 'failed'),
      ),
      h('pre', {}, reason),
    ]),
    dropped(missing, 'attempt'),
  );
}

export function cacheTable({ items, dropped: missing }: Kept<CachedRdd>): Child {
  if (items.length === 0) return undefined;
  const columns = ['RDD', 'Partitions stored', 'Records', 'In memory', 'On disk', 'Hits', 'Evictions'];
  const row = ({ rdd, name, site: where, stored, partitions, records, memory, disk, hits, evictions }: CachedRdd) =>
    h(
      'tr',
      { key: rdd },
      h('th', { scope: 'row' }, name, ' ', site(where)),
      [`${number(stored)} of ${number(partitions)}`, number(records), bytes(memory), bytes(disk)]
        .concat(number(hits), number(evictions))
        .map((cell) => h('td', {}, cell)),
    );
  const head = columns.map((column) => h('th', { scope: 'col' }, column));
  return h(
    'section.card.cache',
    {},
    h('div.heading', {}, h('h2', {}, 'Cache'), h('p', {}, 'What is stored now, for all jobs.')),
    h('table', {}, h('thead', {}, h('tr', {}, head)), h('tbody', {}, items.map(row))),
    dropped(missing, 'RDD'),
  );
}

export function warnings({ items, dropped: missing }: Kept<string>): Child {
  if (items.length === 0) return undefined;
  return h(
    'section.card.warnings',
    {},
    h('div.heading', {}, h('h2', {}, 'Warnings'), h('p', {}, 'From all jobs.')),
    items.map((message) => h('pre', {}, message)),
    dropped(missing, 'warning'),
  );
}
