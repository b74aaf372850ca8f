import type { TableSection } from '../result.js';
import { html, type Markup } from './markup.js';
import { rounded, share, spelledOut } from './numbers.js';
import { COLOURS, colour, swatch } from './palette.js';
import { ranking } from './ranking.js';
import { amountsOf, chartedColumns, table, textOf } from './table.js';
import { shortened } from './text.js';

const sum = (amounts: number[]): number => amounts.reduce((a, b) => a + b, 0);

/** The sum that the rows are parts of. It must be taken before any row is cut. */
export function wholeOf(section: TableSection): number {
  return section.whole ?? sum(amountsOf(section, chartedColumns(section)[0]));
}

/** A ring, with the table as its legend. */
export function shares(section: TableSection): Markup {
  const { columns, rows, whole = 0 } = section;
  const [column] = chartedColumns(section);
  const amounts = amountsOf(section, column);
  const areParts = amounts.length === rows.length && amounts.every((amount) => amount >= 0) && sum(amounts) <= whole;
  if (!areParts || whole === 0) return ranking({ ...section, whole: undefined });

  const { label, unit } = columns[column];
  const parts = amounts.slice(0, COLOURS).map((amount, i) => ({ name: textOf(rows[i][0], columns[0].unit), amount }));
  const rest = whole - sum(amounts.slice(0, COLOURS));
  const arc = (name: string, amount: number, place: number, before: number) =>
    amount > 0 &&
    html`<circle class="arc ${colour(place)}" r="40" pathLength="100" transform="rotate(${((360 * before) / whole - 90).toFixed(2)})"
      stroke-dasharray="${((100 * amount) / whole).toFixed(3)} 100"><title>${shortened(name, 60)}: ${spelledOut(amount, unit)}, ${share(amount, whole)}</title></circle>`;

  const unlisted = whole - sum(amounts);
  const others = columns.map((_, i) => (i === 0 ? 'The rest' : i === column ? unlisted : null));
  const legend = table(unlisted > 0 ? { ...section, rows: [...rows, others] } : section, {
    beforeName: (row) => swatch(row < rows.length ? row : COLOURS),
  });
  const total = rounded(whole, unit);
  return html`<div class="shares"><svg viewBox="-50 -50 100 100" role="img" aria-label="Ring chart of ${label}, ${total} in all">
    ${parts.map(({ name, amount }, i) => arc(name, amount, i, sum(amounts.slice(0, i))))}
    ${arc('The rest', rest, COLOURS, whole - rest)}
    <text class="total" y="2" font-size="${Math.min(12, Math.floor(84 / total.length))}">${total}</text><text class="tick" y="13">in all</text>
    </svg>${legend}</div>`;
}
