// Functions of the calendar.
import { fail, type Sql, typed, when } from '../duckdb/text.js';
import { unsupported } from '../errors.js';
import { constantOf, ifKnown } from '../translate/value.js';
import { DATE, Decimal, DOUBLE, INT, STRING } from '../types/data-type.js';
import { coerced, custom, type Definition, type Family, scalar } from './definition.js';

const DAYS = ['MONDAY', 'TUESDAY', 'WEDNESDAY', 'THURSDAY', 'FRIDAY', 'SATURDAY', 'SUNDAY'];

/** The spellings of each unit that a time can be cut down to. */
export const CALENDAR_UNITS: Record<string, string> = {
  YEAR: 'year',
  YYYY: 'year',
  YY: 'year',
  QUARTER: 'quarter',
  MONTH: 'month',
  MON: 'month',
  MM: 'month',
  WEEK: 'week',
};

const ofDate = (sql: (day: Sql) => string): Definition => scalar('date', INT, ([day]) => sql(day));
const ofClock = (unit: string): Definition =>
  scalar('timestamp', INT, ([time], { zone }) => `${unit}(${zone.toLocal(time)})`);

const parts = {
  year: ofDate((day) => `year(${day})`),
  quarter: ofDate((day) => `quarter(${day})`),
  month: ofDate((day) => `month(${day})`),
  weekofyear: ofDate((day) => `week(${day})`),
  day: ofDate((day) => `day(${day})`),
  dayofweek: ofDate((day) => `dayofweek(${day}) + 1`),
  dayofyear: ofDate((day) => `dayofyear(${day})`),
  hour: ofClock('hour'),
  minute: ofClock('minute'),
};

const FIELDS: Record<string, Definition> = {
  ...parts,
  week: parts.weekofyear,
  dow: parts.dayofweek,
  doy: parts.dayofyear,
  second: scalar('timestamp', new Decimal(8, 6), ([time]) => `microsecond(${time}) * 0.000001`),
};

export const dates: Family = {
  ...parts,
  dayofmonth: parts.day,
  second: ofClock('second'),
  weekday: ofDate((day) => `isodow(${day}) - 1`),
  dayname: scalar('date', STRING, ([day]) => `strftime(${day}, '%a')`),
  monthname: scalar('date', STRING, ([day]) => `strftime(${day}, '%b')`),
  'extract date_part datepart': custom(
    'string any',
    ([field, time], call) => {
      const unit = String(constantOf(field, 'A field')).toLowerCase();
      if (!Object.hasOwn(FIELDS, unit) || unit === 'weekofyear' || unit === 'dayofyear')
        throw unsupported(`The field ${field.name} of ${call.name}`);
      return FIELDS[unit].build([coerced(time, FIELDS[unit].takes[0], call.name, call.zone)], call);
    },
    { label: ([field, time], name) => `${name}(${field.name}${name === 'date_part' ? ',' : ' FROM'} ${time.name})` },
  ),
  last_day: scalar('date', DATE, ([day]) => `last_day(${day})`),
  'date_add dateadd': scalar('date days', DATE, ([day, days]) => `${day} + ${typed(days, INT)}`),
  date_sub: scalar('date days', DATE, ([day, days]) => `${day} - ${typed(days, INT)}`),
  add_months: scalar('date int', DATE, ([day, months]) => `${day} + to_months(${months})`),
  'datediff date_diff': scalar('date date', INT, ([end, start]) => `${end} - ${start}`),
  months_between: scalar(
    'timestamp timestamp boolean',
    DOUBLE,
    ([end, start, rounds], { zone }) => {
      const [a, b] = [zone.toLocal(end), zone.toLocal(start)];
      const months = `((year(${a}) - year(${b})) * 12 + month(${a}) - month(${b}))`;
      const seconds = (instant: Sql, time: string) =>
        `(day(${time}) * 86400 + (epoch_us(${instant}) - epoch_us(${zone.toInstant(`CAST(CAST(${time} AS DATE) AS TIMESTAMP)`)})) // 1000000)`;
      const isLast = (time: string) => `day(${time}) = day(last_day(${time}))`;
      const exact = `(${months} + (${seconds(end, a)} - ${seconds(start, b)}) / 2678400)`;
      const isWhole = `day(${a}) = day(${b}) OR ${isLast(a)} AND ${isLast(b)}`;
      return ifKnown([rounds], when(isWhole, months, rounds, `floor(${exact} * 1e8 + 0.5) / 1e8`, exact));
    },
    { defaults: [true] },
  ),
  next_day: scalar('date string', DATE, ([day, name]) => {
    const text = constantOf(name, 'A day of the week')?.toUpperCase();
    const index = DAYS.findIndex((full) => [full, full.slice(0, 2), full.slice(0, 3)].includes(text ?? ''));
    if (index < 0) return ifKnown([day, name], fail(`${name.name} is not a day of the week.`));
    return `${day} + CAST((${index + 7} - isodow(${day})) % 7 + 1 AS INT)`;
  }),
  trunc: scalar('date string', DATE, ([day, unit]) => {
    const known = CALENDAR_UNITS[String(constantOf(unit, 'A unit')).toUpperCase()];
    return known ? `date_trunc('${known}', ${day})` : 'NULL';
  }),
  make_date: scalar('int int int', DATE, (args) => `make_date(${args.join(', ')})`),
  unix_date: ofDate((day) => `${day} - DATE '1970-01-01'`),
  date_from_unix_date: scalar('int', DATE, ([days]) => `DATE '1970-01-01' + ${days}`),
};
