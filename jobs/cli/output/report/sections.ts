import type { Figure, Section, TableSection } from '../result.js';
import { type Content, html, type Markup } from './markup.js';
import { exact, rounded } from './numbers.js';
import { ranking } from './ranking.js';
import { scatter } from './scatter.js';
import { series } from './series.js';
import { shares, wholeOf } from './shares.js';
import { breadthOf, chartedColumns, table } from './table.js';
import { inputText } from './text.js';

/** Keeps the page small enough to send and quick to open. */
const MOST_ROWS = 1000;
const LONGEST_NOTE = 100;

export function sectionOf(section: Section): Markup {
  if (section.kind === 'figures') return html`<dl class="figures">${section.figures.map(figureOf)}</dl>`;
  const { kind, title, note, rows } = section;
  const fitsHalf = (kind === 'ranking' || kind === 'shares') && breadthOf(section) === 'few';
  const body = rows.length === 0 ? html`<p class="empty">Nothing to show.</p>` : bodyOf(section);
  return html`<section class="${fitsHalf ? 'half' : 'full'}"><h2>${title}</h2>
    ${note !== undefined && html`<p class="note">${note}</p>`}${body}</section>\n`;
}

function figureOf({ label, value, unit, note }: Figure): Markup {
  const shown = Number.isFinite(value) ? rounded(value, unit) : '';
  const inFull = unit === 'bytes' && value >= 1024 ? `${exact(value, unit)} bytes` : unit === 'time' && 'UTC';
  return html`<div><dt>${label}</dt>
    <dd class="value${shown.length > 11 && ' long'}">${shown ? html`<data value="${value}">${shown}</data>` : '–'}</dd>
    ${[inFull, note].map((text) => !!text && html`<dd class="note">${inputText(text, LONGEST_NOTE)}</dd>`)}</div>`;
}

function bodyOf(section: TableSection): Content {
  const { kind, rows } = section;
  // The end of a series is its latest part.
  const [end, kept] = kind === 'series' ? ['last', rows.slice(-MOST_ROWS)] : ['first', rows.slice(0, MOST_ROWS)];
  const shown = { ...section, rows: kept };
  const cut =
    kept.length < rows.length &&
    html`<p class="note cut">Only the ${end} ${exact(kept.length, 'count')} of ${exact(rows.length, 'count')} rows are
      here. The command gives them all with <code>--format csv</code>.</p>`;

  if (kind === 'ranking') return [cut, ranking(shown)];
  if (kind === 'series') return [cut, series(shown)];
  if (kind === 'shares') return [cut, shares({ ...shown, whole: wholeOf(section) })];
  const charted = chartedColumns(section);
  if (charted.length !== 2) return [cut, table(shown)];
  return [cut, html`<div class="beside">${scatter(section, charted[0], charted[1])}${table(shown)}</div>`];
}
