import type { Cell, TableSection, Unit } from '../result.js';
import { type Content, html, type Markup } from './markup.js';
import { amountOf, exact, rounded, share } from './numbers.js';
import { inputText } from './text.js';

/** A longer table scrolls within its card. */
const ROWS_IN_VIEW = 31;

export type Column = TableSection['columns'][number];

/** What a chart adds to the table that it is drawn in. */
export interface Extras {
  underHeading?: Content;
  beforeHeading?(column: number): Content;
  beforeName?(row: number): Content;
  underName?(row: number): Content;
}

/** The positions of the columns to draw. */
export function chartedColumns({ columns }: TableSection): number[] {
  return columns.flatMap(({ charted }, i) => (charted ? [i] : []));
}

export function amountsOf({ rows }: TableSection, column: number): number[] {
  return rows.flatMap((row) => amountOf(row[column]) ?? []);
}

/** A cell as plain text. */
export function textOf(cell: Cell | undefined, unit: Unit): string {
  return typeof cell === 'number' ? exact(cell, unit) : (cell ?? '');
}

function contentOf(cell: Cell | undefined, unit: Unit): Content {
  if (cell === null || cell === undefined) return html`<span class="muted">–</span>`;
  if (typeof cell === 'string') return inputText(cell);
  const size = unit === 'bytes' && Math.abs(cell) >= 1024 && html` <small>${rounded(cell, unit)}</small>`;
  return html`<data value="${cell}">${exact(cell, unit)}</data>${size}`;
}

function headingOf({ label, unit }: Column, key: Content): Content {
  const suffix = unit === 'time' ? 'UTC' : unit === 'bytes' && !/byte/i.test(label) && 'bytes';
  return [html`<span class="label">${key}${inputText(label)}</span>`, suffix && ` (${suffix})`];
}

/** How much room the values of a row need. */
export function breadthOf({ columns, whole }: TableSection): 'few' | 'several' | 'many' {
  const room = columns.slice(1).reduce((sum, { unit }) => sum + (unit === 'count' ? 1 : 1.5), whole ? 1 : 0);
  return room <= 2 ? 'few' : room <= 6 ? 'several' : 'many';
}

/** The exact values of a section. */
export function table(section: TableSection, extras: Extras = {}): Markup {
  const { title, columns, rows, whole = 0 } = section;
  const [measured] = chartedColumns(section);
  const hasShares = whole > 0 && measured !== undefined;
  const align = (i: number) => (columns[i].unit === 'text' ? 'words' : 'digits');

  const headings = columns.map((column, i) => [
    html`<th scope="col" class="${align(i)}">${headingOf(column, extras.beforeHeading?.(i))}${i === 0 && extras.underHeading}</th>`,
    hasShares && i === measured && html`<th scope="col" class="digits share">Share</th>`,
  ]);
  const cellsOf = (row: Cell[], r: number) =>
    columns.map(({ unit }, i) => {
      const content = contentOf(row[i], unit);
      if (i === 0)
        return html`<th scope="row" class="${align(0)}">${extras.beforeName?.(r)}${content}${extras.underName?.(r)}</th>`;
      const amount = amountOf(row[i]);
      const part =
        hasShares &&
        i === measured &&
        html`<td class="digits share muted">${amount !== undefined && share(amount, whole)}</td>`;
      return html`<td class="${align(i)}">${content}</td>${part}`;
    });

  return html`<div class="scroll${rows.length > ROWS_IN_VIEW && ' tall'}" role="group" aria-label="${title}" tabindex="0">
    <table class="${breadthOf(section)}">
    <thead><tr>${headings}</tr></thead>
    <tbody>${rows.map((row, r) => html`<tr>${cellsOf(row, r)}</tr>\n`)}</tbody>
    </table></div>`;
}
