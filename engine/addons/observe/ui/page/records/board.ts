/** Draws a scene: the partitions before and after, and a line from each record to what it became. */

import type { TracedRecord } from '../../../job-trace.js';
import { cursors, point } from '../choices.js';
import { type Child, h, type Props, type View } from '../dom.js';
import { counted, hue, number } from '../format.js';
import { navigable } from '../keys.js';
import { type Card, type Layout, ROW, type Row } from './board-layout.js';
import type { Side } from './links.js';
import type { Scene } from './scenes.js';

export interface Following {
  marked: Set<TracedRecord>;
  /** Follows the record's key, or stops if it is followed already. */
  toggle(record: TracedRecord): void;
}

/** The records of a shuffle set off one after another, over this many milliseconds. */
const DEPARTURES_MS = 900;
/** Records no longer than this leave room for larger type and longer lines. */
const SHORT = 30;

export function board(scene: Scene, place: number, { cards, rows, height }: Layout, following: Following): Child {
  const { marked, toggle } = following;
  const chart = `board ${place}`;
  const pointed: Row | undefined = rows[cursors.get(chart) ?? -1];
  const links = drawnLinks(scene, rows);
  const origins = new Map(links.toReversed().map(([from, to]) => [to, from.top]));
  const views = new Map(cards.map((card): [Card, View[]] => [card, []]));
  rows.forEach((row, index) => {
    const origin = origins.get(row);
    const flight = origin && { '--rise': `${origin - row.top}rem`, '--wait': `${(origin / height) * DEPARTURES_MS}ms` };
    const view = recordView(row, {
      class: [marked.has(row.record) && 'followed', row === pointed && 'pointed', flight && 'arrives'],
      style: flight || {},
      on: { click: () => toggle(row.record), pointermove: () => point(chart, index) },
    });
    views.get(row.card)?.push(view);
  });
  const column = (isAfter: boolean) =>
    cards.filter((card) => card.isAfter === isAfter).map((card) => cardView(scene, card, views.get(card)));
  const lines = links.map(([from, to]) => {
    const isFollowed = marked.has(from.record) && marked.has(to.record);
    const emphasis = from === pointed || to === pointed ? 'pointed' : isFollowed && 'followed';
    return h('path', { d: curve(from.top, to.top), class: [colourOf(to), emphasis] });
  });
  const keys = navigable(chart, rows.length, 'The records. Enter follows a key');
  const keydown = (event: Event): void => {
    const { key } = event as KeyboardEvent;
    if (key === 'Enter' && pointed) toggle(pointed.record);
    else if (key !== 'ArrowLeft' && key !== 'ArrowRight') keys.on?.keydown(event);
  };
  const isShort = rows.every(({ record }) => record.text.length <= SHORT);
  return [
    h(
      'div.board',
      { ...keys, on: { keydown }, class: [scene.kind, marked.size > 0 && 'following', isShort && 'short'] },
      h('div.sides', {}, sideHead('Before', scene.before), h('span'), sideHead('After', [scene.after])),
      h(
        'div.scene',
        { key: place, style: { height: `${height}rem` } },
        h('div.before', {}, scene.before.length === 0 ? h('p.origin', {}, originOf(scene)) : column(false)),
        h(
          'svg',
          { viewBox: `0 0 10 ${height}`, preserveAspectRatio: 'none', 'aria-hidden': true },
          lines,
          scene.kind === 'shuffle' && unseenArrivals(cards, rows, links),
          scene.before.length === 0 && cards.map(({ top }) => h('path', { d: curve(ROW, top) })),
        ),
        h('div.after', {}, column(true)),
      ),
    ),
    h('p.readout.whole', { 'aria-live': 'polite' }, readout(pointed)),
  ];
}

function drawnLinks({ links }: Scene, rows: Row[]): [from: Row, to: Row][] {
  const [before, after] = [false, true].map(
    (isAfter) => new Map(rows.filter(({ card }) => card.isAfter === isAfter).map((row) => [row.record, row])),
  );
  return links.flatMap(([from, to]) => {
    const [start, end] = [before.get(from), after.get(to)];
    return start && end ? [[start, end]] : [];
  });
}

/** A record that is not in its reader's sample went there all the same, so its line ends at the partition's name. */
function unseenArrivals(cards: Card[], rows: Row[], links: [Row, Row][]): Child {
  const linked = new Set(links.map(([from]) => from));
  return rows.map((row) => {
    const reader = cards.find(({ isAfter, partition }) => isAfter && partition.partition === row.record.bucket);
    return reader && !linked.has(row) && h('path.unseen', { d: curve(row.top, reader.top), class: colourOf(row) });
  });
}

function curve(fromTop: number, toTop: number): string {
  const [start, end] = [fromTop + ROW / 2, toTop + ROW / 2];
  return `M0 ${start}C5 ${start} 5 ${end} 10 ${end}`;
}

/** A bucket has the colour of the partition that reads it. */
function colourOf({ card, record }: Row): string | undefined {
  if (card.side.inBuckets) return hue(record.bucket ?? 0);
  return card.side.step.kind === 'shuffleRead' && card.isAfter ? hue(card.partition.partition) : undefined;
}

function recordView(row: Row, props: Props): View {
  const { card, record } = row;
  const colour = colourOf(row);
  const remark = card.side.inBuckets ? `bucket ${record.bucket}` : record.from !== undefined && `from ${record.from}`;
  return h(
    colour ? `li.record.coloured.${colour}` : 'li.record',
    { ...props, key: record.index },
    h('code', {}, withKey(record)),
    colour && h('span.remark', {}, remark),
  );
}

/** The key is bold. A long string is the first thing to be cut short, since it is the values that change. */
function withKey({ text, key }: TracedRecord): Child {
  const start = key === undefined ? -1 : text.indexOf(key);
  if (key === undefined || start < 0) return h('span.rest', {}, text);
  const keyView = h('b', { class: key.length > 12 && 'long' }, key);
  return [h('span', {}, text.slice(0, start)), keyView, h('span.rest', {}, text.slice(start + key.length))];
}

function cardView({ before }: Scene, card: Card, records: Child): View {
  const { partition, count, cached } = card.partition;
  const input = card.isAfter || before.length < 2 ? '' : ` of input ${before.indexOf(card.side) + 1}`;
  const shown = card.records.length < count ? `${number(card.records.length)} of ` : '';
  return h(
    'section.partition',
    { style: { top: `${card.top}rem`, height: `${card.height}rem` } },
    h(
      'h3',
      {},
      h('span.name', {}, `Partition ${partition}${input}`),
      cached && h('span.tag.cached', {}, 'cached'),
      h('span.count', {}, shown + counted(count, 'record')),
    ),
    h('ol', {}, records),
  );
}

function sideHead(title: string, sides: Side[]): View {
  if (sides.length === 0) return h('p');
  const total = (what: 'count' | 'computed') => sides.reduce((sum, { traced }) => sum + traced[what], 0);
  const where = sides.length > 1 ? counted(sides.length, 'input') : counted(total('computed'), 'partition');
  return h('p', {}, h('strong', {}, title), ` ${counted(total('count'), 'record')} in ${where}`);
}

function originOf({ kind, after: { step } }: Scene): string {
  if (kind === 'cached') return 'The cache';
  if (kind === 'source') return step.name ?? 'The driver';
  return kind === 'shuffle' ? 'Buckets that were written before this job' : 'Steps that are not in this trace';
}

function readout(row: Row | undefined): Child {
  if (!row) return 'Point at a record to read all of it. The keys ← and → step.';
  const where = `Partition ${row.card.partition.partition}, record ${number(row.record.index + 1)} `;
  return [h('strong', {}, where), h('code', {}, row.record.text)];
}
