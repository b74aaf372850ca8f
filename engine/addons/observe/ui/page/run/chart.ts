/** One measure of a stage, by partition. */

import type { Measure, Peak, StageRun } from '../../state.js';
import { cursors } from '../choices.js';
import { type Child, h, type View } from '../dom.js';
import { bytes, counted, duration, number, percent } from '../format.js';
import { navigable } from '../keys.js';

/** Up to this many partitions each get a row with its figure. More become columns. */
const MOST_ROWS = 8;
/** A partition is marked if it has this many times the mean of the others, and enough for that to mean something. */
const SKEW = { factor: 3, recordsRead: 20, bytesRead: 1024 };

export function chart(stage: StageRun, measure: Measure, title: string): View {
  const { total, peaks } = stage.measures[measure];
  const bare = measure === 'ms' ? duration : measure.startsWith('bytes') ? bytes : number;
  const worded = bare === number ? (value: number) => counted(value, 'record') : bare;
  const largest = peaks.reduce<Peak>((best, peak) => (peak && peak[1] > best[1] ? peak : best), [-1, 0]);
  const others = (total - largest[1]) / (stage.totals.tasks - 1);
  const least = measure === 'recordsRead' || measure === 'bytesRead' ? SKEW[measure] : Number.POSITIVE_INFINITY;
  const isSkewed = stage.status === 'succeeded' && largest[1] >= least && largest[1] >= SKEW.factor * others;
  const bars = { peaks, top: largest[1] || 1, skewed: isSkewed ? largest[0] : undefined };
  return h(
    'figure.chart',
    {},
    h('figcaption', {}, h('span', {}, title), h('strong', {}, worded(total))),
    stage.partitions <= MOST_ROWS ? rows(bars, bare) : columns(bars, stage, `${stage.id} ${measure}`, title, worded),
    isSkewed &&
      h('p.skew', {}, `Skewed: partition ${largest[0]} has ${Math.floor((100 * largest[1]) / total)}% of it.`),
  );
}

interface Bars {
  peaks: (Peak | null)[];
  top: number;
  skewed: number | undefined;
}

function rows({ peaks, top, skewed }: Bars, format: (value: number) => string): View {
  const row = (peak: Peak | null, partition: number): View =>
    h(
      'li',
      { class: partition === skewed && 'skewed' },
      h('span.number', { title: `Partition ${partition}` }, partition),
      h('span.bar', { style: { '--share': percent((peak?.[1] ?? 0) / top) } }),
      h('span.value', {}, peak ? format(peak[1]) : '–'),
    );
  return h('ol.rows', {}, peaks.map(row));
}

/** All the columns are one path, so that a chart is a few nodes whatever the number of partitions. */
function columns(bars: Bars, stage: StageRun, name: string, title: string, format: (value: number) => string): Child {
  const { peaks, top, skewed } = bars;
  const column = (peak: Peak | null, place: number): string =>
    peak ? `M${place + 0.1} 100v${(-Math.max(peak[1] > 0 ? 2 : 0, (100 * peak[1]) / top)).toFixed(1)}h.8V100z` : '';
  const skewedPlace = Math.floor((skewed ?? -1) / stage.width);
  const place = cursors.get(name);
  const shown = place === undefined ? peaks.find((peak) => peak?.[1] === top) : peaks[place];
  const under = ({ clientX, currentTarget }: MouseEvent): number => {
    const { left, width } = (currentTarget as Element).getBoundingClientRect();
    return Math.max(0, Math.min(peaks.length - 1, Math.floor(((clientX - left) / width) * peaks.length)));
  };
  const reading = shown ? `${format(shown[1])} in partition ${shown[0]}` : 'nothing';
  return [
    h(
      'div.columns',
      navigable(name, peaks.length, `${title}, by partition`, under),
      h(
        'svg',
        { viewBox: `0 0 ${peaks.length} 100`, preserveAspectRatio: 'none', 'aria-hidden': true },
        place !== undefined && h('rect.cursor', { x: place, width: 1, height: 100 }),
        h('path', { d: peaks.map(column).join('') }),
        skewed !== undefined && h('path.skewed', { d: column(peaks[skewedPlace], skewedPlace) }),
      ),
    ),
    h(
      'p.reading',
      { 'aria-live': place === undefined ? 'off' : 'polite' },
      place === undefined ? 'Most: ' : 'Here: ',
      reading,
    ),
    stage.width > 1 && h('p.reading', {}, `A bar is the largest of ${number(stage.width)} partitions.`),
  ];
}
