import type { TableSection } from '../result.js';
import { verticalAxis } from './axes.js';
import { html, type Markup, percent } from './markup.js';
import { amountOf, rounded, spelledOut } from './numbers.js';
import { colour } from './palette.js';
import { scaleOf, spanOf } from './scale.js';
import { amountsOf, chartedColumns, table, textOf } from './table.js';
import { shortened } from './text.js';

const LONGEST_LABEL = 20;
/** How many characters fit along the narrowest plot of each class of width in the style sheet. */
const ROOM = { narrow: 34, medium: 56, wide: 112 };
/** The share of its step that a column fills, and of the plot that it may fill at most. */
const [FILL, WIDEST] = [0.72, 0.1];

/** A column chart for each charted column, and the table folded away under them. */
export function series(section: TableSection): Markup {
  const charts = chartedColumns(section).map((column, place) => chart(section, column, place));
  if (charts.length === 0) return table(section);
  return html`<div class="charts">${charts}</div><details><summary>Exact values</summary>${table(section)}</details>`;
}

function chart(section: TableSection, column: number, place: number): Markup {
  const { columns, rows } = section;
  const { label, unit } = columns[column];
  const amounts = amountsOf(section, column);
  const scale = scaleOf(amounts, unit);
  const names = rows.map(([name]) => shortened(textOf(name, columns[0].unit), LONGEST_LABEL));
  const width = Math.min(FILL / rows.length, WIDEST);

  const steps = rows.map((row, i) => {
    const amount = amountOf(row[column]);
    if (amount === undefined) return false;
    const [from, length] = spanOf(scale, amount);
    const middle = (i + 0.5) / rows.length;
    return html`<g class="step"><rect class="reach" x="${percent(i / rows.length)}" width="${percent(1 / rows.length)}" height="100%"/>
      <rect class="bar ${colour(place)}" x="${percent(middle - width / 2)}" width="${percent(width)}" y="${percent(1 - from - length)}" height="${percent(length)}" rx="2"/>
      <text class="reading" x="100%" y="-12" text-anchor="end">${names[i]}: ${spelledOut(amount, unit)}</text></g>`;
  });
  const most = Math.max(...amounts);
  const peak = most > 0 && `Highest: ${rounded(most, unit)} (${names[rows.findIndex((row) => row[column] === most)]})`;
  return html`<figure><figcaption>${label}</figcaption><div class="plot">
    <svg role="img" aria-label="Column chart of ${label}, from ${names[0]} to ${names.at(-1)}. ${peak}">
    ${verticalAxis(scale)}${stepLabels(names)}
    <text class="peak" x="100%" y="-12" text-anchor="end">${peak}</text>${steps}</svg></div></figure>`;
}

/** A set of labels for each class of width, each with as many as fit. The style sheet shows one set. */
function stepLabels(names: string[]): Markup[] {
  // A character of an East Asian script is about two digits wide.
  const longest = Math.max(...names.map((name) => name.replace(/[\u1100-\uffff]/g, '..').length));
  return Object.entries(ROOM).map(([width, room]) => {
    const needed = Math.ceil((names.length * (longest + 2)) / room);
    // These strides divide a day of hours or make whole weeks.
    const stride = [1, 2, 3, 4, 6, 7, 12, 14].find((even) => even >= needed) ?? Math.ceil(needed / 7) * 7;
    const labels = names.map((name, i) => {
      const at = (i + 0.5) / names.length;
      const overhangs = at + longest / 2 / room > 1.04;
      if (i % stride !== 0 || (overhangs && i > 0)) return false;
      return html`<text class="tick" x="${percent(at)}" y="100%" dy="18" text-anchor="middle">${name}</text>`;
    });
    return html`<g class="${width}">${labels}</g>`;
  });
}
