import type { TableSection } from '../result.js';
import { horizontalLabels, uprightLines } from './axes.js';
import { html, type Markup, percent } from './markup.js';
import { amountOf, spelledOut } from './numbers.js';
import { colour, swatch } from './palette.js';
import { scaleOf, spanOf } from './scale.js';
import { amountsOf, chartedColumns, table } from './table.js';

const BAR = 9;
const GAP = 2;

/** A table with bars under each name, which leaves a long name the whole width of its column. */
export function ranking(section: TableSection): Markup {
  const { columns, rows } = section;
  // One axis can measure only one unit.
  const charted = chartedColumns(section).filter((i, _, [first]) => columns[i].unit === columns[first].unit);
  if (charted.length === 0) return table(section);
  const { unit } = columns[charted[0]];
  const amounts = charted.flatMap((i) => amountsOf(section, i));
  const scale = scaleOf(amounts, unit, { tight: true });
  const lines = uprightLines(scale);

  const bar = (row: number, column: number, place: number) => {
    const amount = amountOf(rows[row][column]);
    if (amount === undefined) return false;
    const [from, length] = spanOf(scale, amount);
    return html`<rect class="bar ${colour(place)}" x="${percent(from)}" width="${percent(length)}"
      y="${GAP + place * (BAR + GAP)}" height="${BAR}" rx="2"><title>${columns[column].label}: ${spelledOut(amount, unit)}</title></rect>`;
  };
  // The cells beside them say the same, so the drawings are hidden from screen readers.
  return html`<div class="ranking">${table(section, {
    underHeading: html`<div class="axis"><svg height="18" aria-hidden="true">${horizontalLabels(scale, -2)}</svg></div>`,
    beforeHeading: (column) => charted.length > 1 && charted.includes(column) && swatch(charted.indexOf(column)),
    underName: (row) =>
      html`<svg height="${GAP + charted.length * (BAR + GAP)}" aria-hidden="true">${lines}${charted.map((column, place) => bar(row, column, place))}</svg>`,
  })}</div>`;
}
