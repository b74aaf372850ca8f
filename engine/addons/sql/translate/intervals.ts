// An interval is no value here. It exists only as a literal that is added to a date or a timestamp.
import { type Sql, typed } from '../duckdb/text.js';
import { SqlError, unsupported } from '../errors.js';
import type { Interval } from '../syntax/tree.js';
import { DATE, isTemporal, TIMESTAMP } from '../types/data-type.js';
import { cast } from './casts.js';
import { sharing, Value } from './value.js';
import type { Zone } from './zone.js';

export const MONTHS: Record<string, number> = { YEAR: 12, QUARTER: 3, MONTH: 1 };
export const SECONDS: Record<string, number> = { WEEK: 604_800, DAY: 86_400, HOUR: 3600, MINUTE: 60, SECOND: 1 };
const CLOCK = ['DAY', 'HOUR', 'MINUTE', 'SECOND'];

export const plusMonths = (instant: Sql, months: Sql, zone: Zone): string =>
  zone.adjusted(instant, (local) => `(${local} + to_months(CAST(${months} AS INT)))`);

/** Whole days move the wall clock, and the rest is elapsed time. The two differ when the clocks change. */
export function plusSeconds(instant: Sql, seconds: Sql, zone: Zone): string {
  const moved = zone.adjusted(instant, (local) => `(${local} + to_days(CAST((${seconds}) // 86400 AS INT)))`);
  return `(${moved} + to_seconds((${seconds}) % 86400))`;
}

function nameOf(total: number, units: string[], sizes: Record<string, number>): string {
  const order = sizes === MONTHS ? ['YEAR', 'MONTH'] : CLOCK;
  const positions = units.map((unit) => Math.max(0, order.indexOf(unit)));
  const span = order.slice(Math.min(...positions), Math.max(...positions) + 1);
  const fields = span.map((unit, i) => {
    const amount = Math.floor((i === 0 ? Math.abs(total) : Math.abs(total) % sizes[span[i - 1]]) / sizes[unit]);
    const separator = i === 0 ? '' : ({ MONTH: '-', HOUR: ' ' }[unit] ?? ':');
    return separator + String(amount).padStart(CLOCK.indexOf(unit) > 0 ? 2 : 1, '0');
  });
  return `INTERVAL '${total < 0 ? '-' : ''}${fields.join('')}' ${span[0]}${span.length > 1 ? ` TO ${span.at(-1)}` : ''}`;
}

export function shifted(time: Value, sign: string, { parts }: Interval, zone: Zone): Value {
  const units = parts.map(([, unit]) => unit);
  const sizes = [MONTHS, SECONDS].find((family) => units.every((unit) => unit in family));
  if (!sizes) throw new SqlError('An interval cannot mix years or months with shorter units. Add two intervals.');
  if (!isTemporal(time.type)) {
    throw unsupported(`Adding an interval to ${time.name}, which is ${time.type},`, 'Cast it to a timestamp first.');
  }
  const total = parts.reduce((sum, [amount, unit]) => sum + amount * sizes[unit], 0);
  const [amount, interval] = [`CAST(${sign === '-' ? -total : total} AS BIGINT)`, nameOf(total, units, sizes)];
  const name = `${time.name} ${sign} ${interval}`;
  if (time.type.kind === 'date' && sizes === MONTHS)
    return new Value(typed(`${time} + to_months(CAST(${amount} AS INT))`, DATE), DATE, name);
  if (time.type.kind === 'date' && units.every((unit) => sizes[unit] >= SECONDS.DAY)) {
    const days = `extractansiintervaldays(${interval})`;
    const sum = `date_add(${time.name}, ${sign === '-' ? `(- ${days})` : days})`;
    return new Value(`(${time} + CAST(${amount} // 86400 AS INT))`, DATE, sum);
  }
  const plus = sizes === MONTHS ? plusMonths : plusSeconds;
  return sharing([cast(time, TIMESTAMP, zone)], ([instant]) => new Value(plus(instant, amount, zone), TIMESTAMP, name));
}
