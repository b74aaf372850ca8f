import type { TableSection } from '../result.js';
import { horizontalLabels, uprightLines, verticalAxis } from './axes.js';
import { html, type Markup, percent } from './markup.js';
import { amountOf, exact, spelledOut } from './numbers.js';
import { scaleOf } from './scale.js';
import { amountsOf } from './table.js';

const MOST_POINTS = 2000;

/** One column against another. The points of a long table are taken from all along it, since it may be sorted. */
export function scatter(section: TableSection, across: number, up: number): Markup {
  const [x, y] = [across, up].map((i) => {
    const { label, unit } = section.columns[i];
    return { label, unit, scale: scaleOf(amountsOf(section, i), unit) };
  });
  const stride = Math.ceil(section.rows.length / MOST_POINTS);
  const rows = section.rows.filter((_, i) => i % stride === 0);
  const points = rows.map((row) => {
    const [a, b] = [amountOf(row[across]), amountOf(row[up])];
    if (a === undefined || b === undefined) return false;
    return html`<circle class="point c0" cx="${percent(x.scale.at(a))}" cy="${percent(1 - y.scale.at(b))}" r="${rows.length > 200 ? 2.5 : 5}"><title>${x.label}: ${spelledOut(a, x.unit)}, ${y.label}: ${spelledOut(b, y.unit)}</title></circle>`;
  });
  const thinned =
    stride > 1 && html`<p class="note">The plot has one row in every ${exact(stride, 'count')}, from all of them.</p>`;
  return html`<figure class="scatter"><figcaption>${y.label}</figcaption><div class="plot">
    <svg role="img" aria-label="Scatter plot of ${y.label} against ${x.label}">
    ${uprightLines(x.scale)}${verticalAxis(y.scale)}${horizontalLabels(x.scale, 18)}${points}
    <text class="name" x="100%" y="100%" dy="38" text-anchor="end">${x.label}</text></svg></div>${thinned}</figure>`;
}
