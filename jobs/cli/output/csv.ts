import type { Cell, Result } from './result.js';

/** The signs that start a formula, with the full-width and small forms that some spreadsheets take for them. */
const SIGN = '[=+\\-@＝＋－＠﹦﹢﹣﹫−]';
/** A spreadsheet may trim blanks and invisible characters, and then runs the cell whether it was in quotes or not. */
const FORMULA = new RegExp(`^[\\s\\p{Cf}]*${SIGN}`, 'u');
/** Where the list separator is a semicolon, Excel starts a new cell at one, even inside our quotes. */
const FORMULA_AFTER_SEMICOLON = new RegExp(`;(?="*${SIGN})`, 'gu');
/** SQL gives decimals and very large whole numbers as text. */
const NEGATIVE_NUMBER = /^-\d+(\.\d+)?(e[+-]?\d+)?$/i;

function csvCell(cell: Cell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const guard = FORMULA.test(cell) && !NEGATIVE_NUMBER.test(cell) ? "'" : '';
  const text = guard + cell.replace(FORMULA_AFTER_SEMICOLON, ";'");
  const needsQuotes = /[",;]/.test(text) || !Number.isNaN(Number(text));
  return needsQuotes ? `"${text.replaceAll('"', '""')}"` : text;
}

/** Tabs and line ends are left in the cells, for `printable` to escape. */
export function* csvLines({ columns, rows }: Result): Iterable<string> {
  yield columns.map(csvCell).join(',');
  for (const row of rows) yield row.map(csvCell).join(',');
}

export function isAscii({ columns, rows }: Result): boolean {
  const isPlain = (cell: Cell) => typeof cell !== 'string' || !/\P{ASCII}/u.test(cell);
  return columns.every(isPlain) && rows.every((row) => row.every(isPlain));
}
