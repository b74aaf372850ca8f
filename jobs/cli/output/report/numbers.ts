import type { Cell, Unit } from '../result.js';

const BYTE_UNITS = ['B', 'KiB', 'MiB', 'GiB', 'TiB', 'PiB'];

// The page is in English, and reads the same wherever it was made.
const allDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 21 });
const twoDecimals = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });
const threeDigits = new Intl.NumberFormat('en-US', { maximumSignificantDigits: 3 });
const compact = new Intl.NumberFormat('en-US', { notation: 'compact', maximumSignificantDigits: 3 });

/** The amount that a cell stands for in a chart, if it has one. */
export function amountOf(cell: Cell | undefined): number | undefined {
  return typeof cell === 'number' && Number.isFinite(cell) ? cell : undefined;
}

/** Every digit. Adding 0 turns -0 into 0. */
export function exact(value: number, unit: Unit): string {
  if (unit === 'time') return moment(value);
  return unit === 'text' || /e|Infinity/.test(String(value)) ? String(value) : allDigits.format(value + 0);
}

/** As a person would say it: 2.56 GiB, 3.14. Counts keep every digit. */
export function rounded(value: number, unit: Unit): string {
  if (unit === 'bytes') return inBytes(value, byteUnit(value));
  if (unit !== 'number' || Math.abs(value) >= 1e21 || value === 0) return exact(value, unit);
  if (Math.abs(value) < 1e-6) return value.toExponential(2);
  return (Math.abs(value) < 1 ? threeDigits : twoDecimals).format(value);
}

/** Exact, and with the rounded size too where that is easier to read. */
export function spelledOut(value: number, unit: Unit): string {
  if (unit !== 'bytes') return exact(value, unit);
  return Math.abs(value) < 1024 ? rounded(value, unit) : `${rounded(value, unit)} (${exact(value, unit)} bytes)`;
}

/** A round number in few characters, for an axis. */
export function brief(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(3)).toExponential();
  return compact.format(value);
}

/** The largest power of 1024 that has a name and fits in a size. */
export function byteUnit(bytes: number): number {
  return 1024 ** BYTE_UNITS.findLastIndex((_, power) => power === 0 || Math.abs(bytes) >= 1024 ** power);
}

export function inBytes(bytes: number, unit: number): string {
  const amount = bytes / unit;
  const digits = Math.abs(amount) < 1000 ? threeDigits.format(amount) : allDigits.format(Math.round(amount));
  return `${digits} ${BYTE_UNITS[Math.round(Math.log2(unit) / 10)]}`;
}

/** A part is never rounded to nothing, nor to the whole. */
export function share(part: number, whole: number): string {
  const percentage = (100 * part) / whole;
  if (part > 0 && percentage < 0.05) return '<0.1%';
  return part < whole && percentage >= 99.95 ? '>99.9%' : `${percentage.toFixed(1)}%`;
}

function moment(milliseconds: number): string {
  const date = new Date(milliseconds);
  if (Number.isNaN(date.getTime())) return String(milliseconds);
  return date
    .toISOString()
    .replace('T', ' ')
    .replace(/(\.000)?Z$/, '');
}
